package dev.cordwood.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.spark.submit.ScoringJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.zip.Deflater;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A fork of Spark may lack a class or a method that Cordwood was compiled against. The JVM fails
/// in just that way when the name is misspelt in a copy of Cordwood's jar.
@Tag("packaged-jar")
class UnlinkedSparkTest {
  private static final String SCORING = "it scores more slowly, by mapPartitions and UDFs";

  /// What the fork lacks, and what Cordwood then says that it does.
  private record Fork(List<String> lacks, List<String> instead) {}

  private static final List<Fork> FORKS =
      List.of(
          // An interface of the expression, so that its class does not load, and the way to rows.
          new Fork(List.of("CodegenFallback", "toRdd"), List.of(SCORING, "by Dataset.rdd")),
          // Only the planning of an aggregate calls it.
          new Fork(List.of("groupingExpressions"), List.of(SCORING)),
          // Only a task calls it.
          new Fork(List.of("GenerateUnsafeRowJoiner"), List.of(SCORING)),
          new Fork(List.of("functionRegistry"), List.of(SCORING, "take one argument")));

  @TempDir Path folder;

  @Test
  void theAnswersStayAndTheLogSaysWhyOnce() throws IOException, InterruptedException {
    List<String> arguments =
        new ArrayList<>(List.of(ScoringJob.WithEachJar.class.getName(), SparkJvm.CHURN.toString()));
    for (Fork fork : FORKS) {
      arguments.add(jarFor(fork).toString());
    }
    Path main = SparkJvm.jarOf(ScoringJob.WithEachJar.class, folder.resolve("main.jar"));
    String[] logs = SparkJvm.run(folder, List.of(main), arguments).split("(?m)^== ", -1);

    assertThat(logs).hasSize(FORKS.size() + 1);
    for (int i = 0; i < FORKS.size(); i++) {
      Fork fork = FORKS.get(i);
      String log = logs[i + 1];
      assertThat(log)
          .contains("leaving %1$s by transform and %1$s by SQL".formatted(SparkJvm.leaving()));
      List<String> warnings = log.lines().filter(line -> line.contains("Cordwood cannot")).toList();
      assertThat(warnings).hasSameSizeAs(fork.instead());
      assertThat(String.join("\n", warnings))
          .contains(fork.instead())
          .contains(fork.lacks().stream().map(UnlinkedSparkTest::misspelt).toList());
    }
  }

  /// Of the same length, so that the class file stays sound.
  private static String misspelt(String name) {
    return name.substring(0, name.length() - 1) + "_";
  }

  private Path jarFor(Fork fork) throws IOException {
    Path file = folder.resolve(fork.lacks().getFirst() + ".jar");
    try (JarInputStream in = new JarInputStream(Files.newInputStream(Path.of(SparkJvm.JAR)));
        JarOutputStream out = new JarOutputStream(Files.newOutputStream(file))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (JarEntry entry; (entry = in.getNextJarEntry()) != null; ) {
        String bytes = new String(in.readAllBytes(), ISO_8859_1);
        for (String name : fork.lacks()) {
          bytes = bytes.replace(name, misspelt(name));
        }
        out.putNextEntry(new JarEntry(entry.getName()));
        out.write(bytes.getBytes(ISO_8859_1));
      }
      SparkJvm.add(ScoringJob.class, out);
    }
    return file;
  }
}
