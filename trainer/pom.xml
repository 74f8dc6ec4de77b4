<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>cordwood-trainer</artifactId>
  <name>Cordwood Trainer</name>
  <description>Trains tree ensembles, and measures and averages them</description>

  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-engine</artifactId>
    </dependency>
    <!-- Only the incremental tree needs it, and it is native. -->
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <properties>
    <maven.compiler.release/>
    <test.jvm.options>--add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED</test.jvm.options>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
