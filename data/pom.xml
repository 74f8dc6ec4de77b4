<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>cordwood-data</artifactId>
  <name>Cordwood Data</name>
  <description>Scores tables with any saved model, and turns tables into training data</description>

  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-table</artifactId>
    </dependency>
    <!-- Scoring with a forest needs neither. -->
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-trainer</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-learners</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <properties>
    <test.jvm.options>--add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED</test.jvm.options>
  </properties>
</project>
