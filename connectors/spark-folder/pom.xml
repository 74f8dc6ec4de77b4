<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>cordwood-spark-folder</artifactId>
  <name>Cordwood Spark Folder</name>
  <description>Lets the engine load the folders that Spark ML saves, without Spark</description>

  <!-- Its tests are in ../spark, where Spark itself writes the folders. -->
  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-table</artifactId>
    </dependency>
  </dependencies>
</project>
