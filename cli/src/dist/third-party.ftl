<#-- The archive's licenses/THIRD-PARTY.txt, from the poms of the jars in lib/. -->
Other people's code in lib/, each jar unchanged and under its own licence.

The licence and notice files that a jar carries are in the folder with its name, beside this list.
The text of the Apache License 2.0 is also in ../LICENSE.
<#list dependencyMap as entry>
<#assign project = entry.getKey()>

${project.groupId}:${project.artifactId}:${project.version}
<#list project.licenses as licence>
  Licence: ${licence.name}<#if licence.url??>, ${licence.url}</#if>
</#list>
<#if project.url??>
  Home: ${project.url}
</#if>
</#list>
