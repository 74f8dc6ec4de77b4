<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>cordwood-learners</artifactId>
  <name>Cordwood Learners</name>
  <description>Companion methods that are not trees: novelty detection, clustering and small models</description>

  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-trainer</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
  </dependencies>
</project>
