package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Every kind of learner saves the same bytes, and gives the same answers, on Java 21 as on the JDK
/// that builds. What links on both may still differ, as `Math.tanh` does.
class SameBitsOnJava21Test {
  private static final int ROWS = 1200;

  /// Each trains on `rows.csv`, and its model then scores that table.
  private static final String TRAINING =
      """
      train --target amount --loss squared --rounds 20
      train --target amount --loss pseudo-huber --rounds 20
      train --target amount --loss quantile --rounds 20
      train --target count --loss poisson --rounds 20
      train --target count --loss tweedie --rounds 20
      train --target sold --loss logistic --rounds 40 --early-stopping 5
      train --target sold --loss focal --rounds 20
      train --target kind --loss softmax --rounds 20
      train --target count --loss lambdarank --group shop --rounds 20
      train --target kind --learner fourier-svm
      train --target amount --learner reptile --task shop --rounds 100
      stream --target sold --learner sgbt
      stream --target kind --learner arf
      stream --target kind --learner hoeffding
      stream --target kind --learner linear
      stream --target kind --learner sfam
      """;

  private static final String OTHERS =
      """
      score 5.model ../rows.csv --output shap
      score 7.model ../rows.csv --output leaf
      score 7.model ../rows.csv --output margin
      export 7.model -o exported.json
      score exported.json ../rows.csv
      evaluate 5.model ../rows.csv --target sold
      outliers train ../rows.csv --ignore amount,count,sold,kind,shop -o usual.detector
      outliers score usual.detector ../rows.csv
      cluster ../rows.csv --method ddvfa --ignore amount,count,sold,kind,shop --save ddvfa.learner
      cluster ../rows.csv --method art2a --ignore amount,count,sold,kind,shop --save art2a.learner
      """;

  @TempDir Path folder;

  /// Runs each argument as a command, and keeps what it prints in the working folder.
  static final class Commands {
    private Commands() {}

    public static void main(String[] commands) throws IOException {
      for (int i = 0; i < commands.length; i++) {
        Run run = Run.of((Object[]) commands[i].split(" ", -1));
        assertThat(run.exitCode()).as("%s: %s", commands[i], run.err()).isZero();
        Files.writeString(Path.of(i + ".out"), run.out());
      }
      System.out.println("Java " + Runtime.version().feature());
    }
  }

  @Test
  void modelsAndAnswersAreIdentical() throws IOException {
    String java21 = System.getenv("CORDWOOD_JAVA_21");
    assumeTrue(java21 != null, "CORDWOOD_JAVA_21 names no Java 21");
    assumeTrue(Runtime.version().feature() > 21, "there is no later Java to compare with");
    writeRows();
    Path old = Files.createDirectory(folder.resolve("old"));
    Path own = Files.createDirectory(folder.resolve("own"));

    assertThat(runCommands(java21, old)).endsWith("Java 21\n");
    runCommands(System.getProperty("java.home"), own);

    assertThat(names(old)).hasSizeGreaterThan(commands().size()).isEqualTo(names(own));
    assertThat(names(old))
        .allSatisfy(
            name -> assertThat(old.resolve(name)).hasSameBinaryContentAs(own.resolve(name)));
  }

  private static String runCommands(String javaHome, Path in) {
    List<String> options =
        List.of("--add-modules=jdk.incubator.vector", "-Dcordwood.pinVectors=true");
    ProcessBuilder child = ChildJvm.of(options, Commands.class, commands().toArray());
    child.command().set(0, Path.of(javaHome, "bin", "java").toString());
    // It belongs to this JVM's own JDK.
    child.environment().remove("LD_PRELOAD");
    return Programs.outputOf(child.directory(in.toFile()));
  }

  private static List<String> commands() {
    List<String> commands = new ArrayList<>();
    List<String> trainings = TRAINING.lines().toList();
    for (int i = 0; i < trainings.size(); i++) {
      String training = trainings.get(i);
      List<String> ignored =
          Stream.of("amount", "count", "sold", "kind", "shop")
              .filter(column -> !training.contains(" " + column + " "))
              .toList();
      String save = training.startsWith("stream") ? "--checkpoint" : "-o";
      commands.add(
          "%s ../rows.csv --ignore %s %s %d.model"
              .formatted(training, String.join(",", ignored), save, i));
      commands.add("score %d.model ../rows.csv".formatted(i));
    }
    commands.addAll(OTHERS.lines().toList());
    return commands;
  }

  private void writeRows() throws IOException {
    Random random = new Random(21);
    StringBuilder table = new StringBuilder("a,b,c,amount,count,sold,kind,shop\n");
    for (int row = 0; row < ROWS; row++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      double c = random.nextDouble();
      double amount = a * b + 2 * c + random.nextGaussian() / 4;
      String kind = amount < 0.5 ? "low" : amount < 1.5 ? "middle" : "high";
      Object[] cells = {a, b, c, amount, (int) Math.abs(amount), amount > 1, kind, row / 40};
      table.append("%s,%s,%s,%s,%s,%s,%s,%s\n".formatted(cells));
    }
    Files.writeString(folder.resolve("rows.csv"), table);
  }

  private static List<Path> names(Path in) throws IOException {
    try (Stream<Path> files = Files.list(in)) {
      return files.map(Path::getFileName).sorted().toList();
    }
  }
}
