<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-bom</artifactId>
    <version>0.2.0</version>
    <relativePath>bom</relativePath>
  </parent>

  <artifactId>cordwood-parent</artifactId>
  <packaging>pom</packaging>

  <name>Cordwood</name>
  <description>An exact, fast engine for decision-tree ensembles on the JVM</description>

  <modules>
    <module>bom</module>
    <module>testkit</module>
    <module>kernels/core</module>
    <module>kernels/device</module>
    <module>kernels/opencl</module>
    <module>kernels/cuda</module>
    <module>engine</module>
    <module>table</module>
    <module>trainer</module>
    <module>learners</module>
    <module>data</module>
    <module>connectors/buffers</module>
    <module>kernels/suite</module>
    <module>connectors/spark-folder</module>
    <module>connectors/spark</module>
    <module>server</module>
    <module>cli</module>
    <module>manual</module>
    <module>guards</module>
    <module>peers</module>
    <module>parity</module>
    <module>bench</module>
  </modules>

  <properties>
    <!-- With release 21, javac refuses java.lang.foreign, a preview then. A module that uses it
         empties the release, which leaves the source and target: class files with no preview mark. -->
    <maven.compiler.release>21</maven.compiler.release>
    <maven.compiler.source>21</maven.compiler.source>
    <maven.compiler.target>21</maven.compiler.target>
    <!-- When such a module is checked against Java 21's signatures instead. -->
    <linkage.phase>prepare-package</linkage.phase>
    <linkage.tests>no-tests</linkage.tests>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-20T00:00:00Z</project.build.outputTimestamp>
    <!-- The oldest release that runs on the building JDK, and the Scala that it is built with. -->
    <spark.version>4.2.0</spark.version>
    <scala.version>2.13.18</scala.version>
    <jmh.version>1.37</jmh.version>
    <errorprone.options>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-sources/.*</errorprone.options>
    <test.java.home>${java.home}</test.java.home>
    <!-- What a module's tests need. -->
    <test.jvm.options>--add-modules jdk.incubator.vector</test.jvm.options>
    <!-- What only saves time. A module whose tests watch the compiler empties test.jvm.compiler. -->
    <test.jvm.compiler>-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput "-XX:CompilerDirectivesFile=${maven.multiModuleProjectDirectory}/.mvn/short-run-directives.json"</test.jvm.compiler>
    <test.jvm.pages/>
    <!-- When the tests run at 128 bits. Without its flag for everything, bin/check makes it "none". -->
    <test.narrow.phase>test</test.narrow.phase>
    <test.jvm.tuning>-XX:+UseSerialGC -XX:MetaspaceSize=256m ${test.jvm.pages} ${test.jvm.compiler}</test.jvm.tuning>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.agrona</groupId>
        <artifactId>agrona</artifactId>
        <version>2.6.0</version>
      </dependency>
      <dependency>
        <groupId>net.openhft</groupId>
        <artifactId>chronicle-bytes</artifactId>
        <version>2026.4</version>
        <exclusions>
          <!-- It reports usage over the network. -->
          <exclusion>
            <groupId>net.openhft</groupId>
            <artifactId>chronicle-analytics</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
      <dependency>
        <groupId>org.eclipse.jetty</groupId>
        <artifactId>jetty-server</artifactId>
        <version>12.1.15</version>
      </dependency>
      <dependency>
        <groupId>org.assertj</groupId>
        <artifactId>assertj-core</artifactId>
        <version>3.27.7</version>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>6.1.3</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.16.0</version>
          <configuration>
            <compilerArgs>
              <!-- "try" would refuse a resource that is only there to be closed. -->
              <arg>-Xlint:all,-incubating,-options,-processing,-try</arg>
              <arg>-Werror</arg>
              <!-- Each new shape of a linked concatenation costs a new JVM milliseconds. -->
              <arg>-XDstringConcat=inline</arg>
            </compilerArgs>
          </configuration>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.6.1</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <argLine>${test.jvm.options} ${test.jvm.tuning}</argLine>
            <!-- Or short tests would run scalar kernels in place of those that they name. -->
            <systemPropertyVariables>
              <cordwood.pinVectors>true</cordwood.pinVectors>
            </systemPropertyVariables>
            <forkedProcessTimeoutInSeconds>1800</forkedProcessTimeoutInSeconds>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.8.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-enforcer-plugin</artifactId>
          <version>3.6.3</version>
        </plugin>
        <!-- Does the work of release 21 for each module that empties it, and so names this plugin. -->
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
          <executions>
            <execution>
              <id>links-on-java-21</id>
              <phase>${linkage.phase}</phase>
              <goals>
                <goal>exec</goal>
              </goals>
              <configuration>
                <executable>${java.home}/bin/java</executable>
                <classpathScope>test</classpathScope>
                <arguments>
                  <argument>-XX:TieredStopAtLevel=1</argument>
                  <argument>-XX:+UseSerialGC</argument>
                  <argument>-classpath</argument>
                  <classpath/>
                  <argument>${maven.multiModuleProjectDirectory}/guards/src/test/java/dev/cordwood/guards/Java21Linkage.java</argument>
                  <argument>${project.build.outputDirectory}</argument>
                  <argument>${linkage.tests}</argument>
                </arguments>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- Maven would download these even for a build that compiles no test, as bin/cordwood's is. -->
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>maven.test.skip</name>
          <value>!true</value>
        </property>
        <file>
          <exists>${basedir}/src/test</exists>
        </file>
      </activation>
      <properties>
        <linkage.tests>${project.build.testOutputDirectory}</linkage.tests>
      </properties>
      <dependencies>
        <dependency>
          <groupId>dev.cordwood</groupId>
          <artifactId>cordwood-testkit</artifactId>
          <version>${project.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.assertj</groupId>
          <artifactId>assertj-core</artifactId>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- Runs the tests on the Java 21 at CORDWOOD_JAVA_21. The build itself stays on its JDK. -->
    <profile>
      <id>java21</id>
      <properties>
        <test.java.home>${env.CORDWOOD_JAVA_21}</test.java.home>
        <jvm>${test.java.home}/bin/java</jvm>
      </properties>
    </profile>
    <!-- For the later steps of bin/check, which use the classes that the linters have passed. -->
    <profile>
      <id>compiled</id>
      <activation>
        <property>
          <name>env.CORDWOOD_COMPILED</name>
        </property>
      </activation>
      <properties>
        <linkage.phase>none</linkage.phase>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <skipMain>true</skipMain>
              <skip>true</skip>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- The linters stay out of the default build, so that a first run of bin/cordwood is quick. -->
    <profile>
      <id>lint</id>
      <properties>
        <linkage.phase>test-compile</linkage.phase>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.53.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.options} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.cordwood -XepOpt:NullAway:JSpecifyMode=true -XepOpt:NullAway:CustomInitializerAnnotations=org.openjdk.jmh.annotations.Setup -XepOpt:NullAway:ExcludedFieldAnnotations=picocli.CommandLine,org.openjdk.jmh.annotations.Param</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.options} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=dev.cordwood</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <!-- LayeringTest checks imports. This checks jars, which ship even if nothing imports them. -->
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <executions>
              <execution>
                <id>no-peers</id>
                <goals>
                  <goal>enforce</goal>
                </goals>
                <configuration>
                  <rules>
                    <bannedDependencies>
                      <message>Only peers, parity and bench may depend on a peer: they are native, or under the GPL (MOA) or the AGPL (JPMML).</message>
                      <excludes>
                        <exclude>dev.cordwood:cordwood-peers</exclude>
                        <exclude>ai.catboost</exclude>
                        <exclude>com.microsoft.onnxruntime</exclude>
                        <exclude>io.github.metarank</exclude>
                        <exclude>ml.dmlc</exclude>
                        <exclude>nz.ac.waikato.*</exclude>
                        <exclude>com.github.fracpete</exclude>
                        <exclude>org.duckdb</exclude>
                        <exclude>org.jpmml</exclude>
                      </excludes>
                    </bannedDependencies>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Sources, Javadoc and the command's archive. -->
    <profile>
      <id>release</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.4.0</version>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.12.0</version>
            <configuration>
              <!-- Release 21 would refuse java.lang.foreign here too. -->
              <release>${java.specification.version}</release>
              <doclint>all,-missing,-reference</doclint>
              <detectOfflineLinks>false</detectOfflineLinks>
              <quiet>true</quiet>
              <additionalJOptions>
                <option>-J-XX:TieredStopAtLevel=1</option>
                <option>-J-XX:+UseSerialGC</option>
              </additionalJOptions>
              <additionalOptions>--no-fonts</additionalOptions>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
