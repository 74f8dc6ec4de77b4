<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cordwood-engine</artifactId>
  <description>Loads tree ensembles and scores them</description>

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
              <argLine>${test.jvm.options} -XX:+IgnoreUnrecognizedVMOptions -XX:UseAVX=2 -XX:MaxVectorSize=32 -Dtest.maxVectorBits=256</argLine>
            </configuration>
          </execution>
          <execution>
            <id>128-bit</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>every-width</groups>
              <reportNameSuffix>128-bit</reportNameSuffix>
              <argLine>${test.jvm.options} -XX:MaxVectorSize=16 -Dtest.maxVectorBits=128</argLine>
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
              <argLine>-Dtest.maxVectorBits=0</argLine>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
