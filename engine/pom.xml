<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>cordwood-engine</artifactId>
  <name>Cordwood Engine</name>
  <description>Loads tree ensembles and scores them</description>

  <properties>
    <maven.compiler.release/>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-kernels-core</artifactId>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>3.3.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
      <!-- A JVM has one vector width, so each narrower width gets a JVM of its own. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>256-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>every-width</groups>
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
              <groups>every-width</groups>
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
              <groups>every-width</groups>
              <reportNameSuffix>scalar</reportNameSuffix>
              <argLine>${test.jvm.tuning} -Dtest.maxVectorBits=0</argLine>
            </configuration>
          </execution>
          <!-- Other tests warm the kernels in ways that hide boxing. bin/check runs this by its id, with the whole compiler. -->
          <execution>
            <id>cold</id>
            <phase>none</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <includes>
                <include>AllocationTest</include>
              </includes>
              <failIfNoTests>true</failIfNoTests>
              <reportNameSuffix>cold</reportNameSuffix>
              <argLine>${test.jvm.options}</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <executions>
              <execution>
                <id>scoring-stays-small</id>
                <goals>
                  <goal>enforce</goal>
                </goals>
                <configuration>
                  <rules>
                    <bannedDependencies>
                      <message>A service that only scores gets the kernels, Jackson's parser and JSpecify alone.</message>
                      <excludes>
                        <exclude>*</exclude>
                      </excludes>
                      <includes>
                        <include>dev.cordwood:cordwood-kernels-core</include>
                        <include>org.jspecify:jspecify</include>
                        <include>tools.jackson.core:jackson-core</include>
                        <include>*:*:*:*:test</include>
                      </includes>
                    </bannedDependencies>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
