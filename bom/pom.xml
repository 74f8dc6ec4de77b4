<?xml version="1.0" encoding="UTF-8"?>
<!-- The build's parent inherits from this, so that a user who imports it gets no version but Cordwood's own. -->
<project xmlns="http://maven.apache.org/POM/4.0.0" child.project.url.inherit.append.path="false">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.cordwood</groupId>
  <artifactId>cordwood-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>

  <name>Cordwood BOM</name>
  <description>The versions of Cordwood's libraries that belong together</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <!-- The project has no public site or repository yet. These addresses only follow from the group id. -->
  <url>https://cordwood.dev</url>
  <scm child.scm.connection.inherit.append.path="false"
       child.scm.developerConnection.inherit.append.path="false"
       child.scm.url.inherit.append.path="false">
    <connection>scm:git:https://cordwood.dev/cordwood.git</connection>
    <developerConnection>scm:git:https://cordwood.dev/cordwood.git</developerConnection>
    <url>https://cordwood.dev/cordwood</url>
  </scm>
  <developers>
    <developer>
      <id>cordwood</id>
      <name>The Cordwood project</name>
      <url>https://cordwood.dev</url>
    </developer>
  </developers>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-kernels-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-kernels-device</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-opencl</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-cuda</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-table</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-trainer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-learners</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-data</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-buffers</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-spark-folder</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.cordwood</groupId>
        <artifactId>cordwood-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <!-- Only the plugins that run on this pom too. -->
  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <googleJavaFormat>
                <version>1.36.1</version>
              </googleJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- With the profile release, signs the libraries and uploads them to Maven Central; see docs/contributing.md. -->
    <profile>
      <id>publish</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
            <version>3.2.8</version>
            <executions>
              <execution>
                <goals>
                  <goal>sign</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.sonatype.central</groupId>
            <artifactId>central-publishing-maven-plugin</artifactId>
            <version>0.12.0</version>
            <extensions>true</extensions>
            <configuration>
              <excludeArtifacts>
                <artifact>cordwood-bench</artifact>
                <artifact>cordwood-cli</artifact>
                <artifact>cordwood-guards</artifact>
                <artifact>cordwood-kernels-suite</artifact>
                <artifact>cordwood-manual</artifact>
                <artifact>cordwood-parity</artifact>
                <artifact>cordwood-peers</artifact>
                <artifact>cordwood-server</artifact>
                <artifact>cordwood-testkit</artifact>
              </excludeArtifacts>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
