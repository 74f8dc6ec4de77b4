package dev.cordwood.spark;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/// The one cluster that all tests share: two executor processes on loopback.
public final class Cluster {
  public static final int EXECUTORS = 2;

  /// In so short a run, optimising Spark's own code costs more than it saves.
  private static final String EXECUTOR_OPTIONS =
      "-XX:+UseSerialGC -XX:Tier4InvocationThreshold=500000 -XX:Tier4MinInvocationThreshold=100000"
          + " -XX:Tier4CompileThreshold=1000000 -XX:Tier4BackEdgeThreshold=1000000"
          // Or these short jobs would never reach the vector kernels.
          + " -Dcordwood.pinVectors=true";

  private static SparkSession session;

  private Cluster() {}

  public static synchronized SparkSession spark() {
    if (session == null) {
      session = start();
    }
    return session;
  }

  /// Spark and its dependencies, and nothing of Cordwood's.
  static List<String> sparkJars() {
    try {
      return List.of(
          Files.readString(Path.of("target/spark-classpath.txt")).split(File.pathSeparator));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /// Workers start executors from the jars of an installation, so this makes one out of links.
  private static void installSpark() {
    try {
      Path jars = Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
      try (Stream<Path> old = Files.list(jars)) {
        for (Path link : old.toList()) {
          Files.delete(link);
        }
      }
      for (String jar : sparkJars()) {
        Files.createSymbolicLink(jars.resolve(Path.of(jar).getFileName()), Path.of(jar));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static SparkSession start() {
    installSpark();
    List<String> sparkJars = sparkJars();
    String ownClassPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !sparkJars.contains(entry))
            .collect(Collectors.joining(File.pathSeparator));
    return SparkSession.builder()
        .master("local-cluster[" + EXECUTORS + ",1,1024]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.executor.extraClassPath", ownClassPath)
        .config("spark.executor.extraJavaOptions", EXECUTOR_OPTIONS)
        .config("spark.cores.max", EXECUTORS)
        .config("spark.scheduler.minRegisteredResourcesRatio", 1)
        .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "3m")
        // It copes with fewer classes than the default, which SubmitTest uses.
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.locality.wait", "1s")
        .config("spark.task.maxFailures", 2)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.warehouse.dir", Path.of("target/warehouse").toUri().toString())
        .getOrCreate();
  }
}
