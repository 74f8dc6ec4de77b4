package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.testkit.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.IntStream;
import org.apache.spark.launcher.JavaModuleOptions;

/// Runs jobs with the packaged jar, in a JVM that has nothing else but Spark.
final class SparkJvm {
  static final String JAR = System.getProperty("cordwood.spark.jar");
  static final Path CHURN = Path.of(Frames.CHURN).toAbsolutePath().normalize();

  private SparkJvm() {}

  /// Returns what it printed, once it has ended well. `more` are jars beside Spark's.
  static String run(Path folder, List<Path> more, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> jars = new ArrayList<>(Cluster.sparkJars());
    more.forEach(jar -> jars.add(jar.toString()));
    Path log = folder.resolve("log");
    List<String> command = new ArrayList<>(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dspark.master=local[2]",
            "-Dspark.ui.enabled=false",
            "-Dspark.driver.host=127.0.0.1",
            "-Dspark.driver.bindAddress=127.0.0.1",
            "--class-path=" + String.join(File.pathSeparator, jars)));
    command.addAll(arguments);
    Process job =
        ChildJvm.java(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(job.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      job.destroy();
    }
    String printed = Files.readString(log);
    assertThat(job.exitValue()).as(printed).isZero();
    return printed;
  }

  /// Writes a jar of one class.
  static Path jarOf(Class<?> type, Path file) throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      add(type, jar);
    }
    return file;
  }

  static void add(Class<?> type, JarOutputStream jar) throws IOException {
    String entry = type.getName().replace('.', '/') + ".class";
    jar.putNextEntry(new JarEntry(entry));
    Files.copy(Path.of("target/test-classes", entry), jar);
  }

  /// How many of the jobs' 70 customers the engine says will leave.
  static double leaving() {
    try (Forest forest = Forest.load(CHURN);
        Scorer scorer = Scorer.builder(forest).output(Output.LABEL).build()) {
      double leaving =
          IntStream.range(0, 70)
              .mapToDouble(months -> scorer.predictOne(new float[] {months, 70, 2, 20}))
              .sum();
      assertThat(leaving).isStrictlyBetween(0.0, 70.0);
      return leaving;
    }
  }
}
