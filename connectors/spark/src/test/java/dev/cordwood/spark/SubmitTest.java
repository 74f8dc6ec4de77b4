package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.spark.submit.Application;
import dev.cordwood.testkit.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.IntStream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The packaged jar, with nothing beside it but Spark.
@Tag("packaged-jar")
class SubmitTest {
  private static final String JAR = System.getProperty("cordwood.spark.jar");

  @TempDir Path folder;

  @Test
  void allItsClassesAreUnderCordwoodsName() throws IOException {
    try (JarFile jar = new JarFile(JAR)) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .anyMatch(name -> name.startsWith("dev/cordwood/shaded/"))
          .allMatch(name -> name.startsWith("dev/cordwood/"));
    }
  }

  @Test
  void sparkSubmitRunsAJobWithIt() throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Path model = Path.of(Frames.CHURN).toAbsolutePath().normalize();
    List<String> command = new ArrayList<>();
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "--class-path=" + String.join(File.pathSeparator, Cluster.sparkJars()),
            "org.apache.spark.deploy.SparkSubmit",
            "--master=local[2]",
            "--conf=spark.ui.enabled=false",
            "--conf=spark.driver.host=127.0.0.1",
            "--conf=spark.driver.bindAddress=127.0.0.1",
            "--jars=" + JAR,
            "--class=" + Application.class.getName(),
            applicationJar().toString(),
            model.toString()));
    Process submit =
        ChildJvm.java(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(submit.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      submit.destroy();
    }
    assertThat(Files.readString(log)).contains("accuracy 1.0, leaving " + leaving(model));
    assertThat(leaving(model)).isStrictlyBetween(0.0, 70.0);
    assertThat(submit.exitValue()).isZero();
  }

  private static double leaving(Path model) {
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).output(Output.LABEL).build()) {
      return IntStream.range(0, 70)
          .mapToDouble(months -> scorer.predictOne(new float[] {months, 70, 2, 20}))
          .sum();
    }
  }

  private Path applicationJar() throws IOException {
    Path file = folder.resolve("application.jar");
    String entry = Application.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      jar.putNextEntry(new JarEntry(entry));
      Files.copy(Path.of("target/test-classes", entry), jar);
    }
    return file;
  }
}
