<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cordwood</groupId>
    <artifactId>cordwood-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>cordwood-kernels-suite</artifactId>
  <description>The tests that every back end must pass</description>

  <properties>
    <maven.compiler.release/>
    <maven.install.skip>true</maven.install.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
    <test.jvm.options>--add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED</test.jvm.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-trainer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-opencl</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.cordwood</groupId>
      <artifactId>cordwood-cuda</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>
      <!-- Tells bin/check-gpu where the libraries are that it packs. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Borrows the engine's random forests, which a test jar would publish. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../../engine/src/test/java</root>
              </compileSourceRoots>
              <testIncludes>
                <include>**/suite/*.java</include>
                <include>**/RandomForests.java</include>
                <include>**/EveryStage.java</include>
                <include>**/TestPipeline.java</include>
                <include>**/ScoringCase.java</include>
              </testIncludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Keeps an OpenCL driver's compiler from taking over the JVM's signals. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <LD_PRELOAD>${test.java.home}/lib/libjsig.so</LD_PRELOAD>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
