<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>cordwood-kernels-core</artifactId>
  <name>Cordwood Kernels</name>
  <description>The node layout, and the scalar and Vector API kernels</description>

  <properties>
    <maven.compiler.release/>
    <!-- Its tests of allocation need the whole optimising compiler, as a service has it. -->
    <test.jvm.compiler/>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
      <!-- A JVM has one vector width, so each narrower width gets a JVM of its own. The default run is for 512 bits. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>256-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <excludedGroups>any-width</excludedGroups>
              <reportNameSuffix>256-bit</reportNameSuffix>
              <argLine>${test.jvm.options} ${test.jvm.tuning} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -XX:MaxVectorSize=32 -Dtest.maxVectorBits=256</argLine>
            </configuration>
          </execution>
          <execution>
            <id>128-bit</id>
            <phase>${test.narrow.phase}</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <excludedGroups>any-width</excludedGroups>
              <reportNameSuffix>128-bit</reportNameSuffix>
              <argLine>${test.jvm.options} ${test.jvm.tuning} -XX:MaxVectorSize=16 -Dtest.maxVectorBits=128</argLine>
            </configuration>
          </execution>
          <execution>
            <id>scalar</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <excludedGroups>any-width</excludedGroups>
              <reportNameSuffix>scalar</reportNameSuffix>
              <argLine>${test.jvm.tuning} -Dtest.maxVectorBits=0</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
