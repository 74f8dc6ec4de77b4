package dev.cordwood.cli.federate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.ProcessTest;
import dev.cordwood.cli.Run;
import dev.cordwood.learners.fedart.FedArt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FederateCommandTest {
  @TempDir Path folder;

  /// In the skewed split each client has one class, and its own part of the ranges.
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void separateProcessesLearnWhatACentralModelDoes(boolean skewed) throws Exception {
    Files.writeString(file("a.csv"), table(1, skewed ? 0 : -1));
    Files.writeString(file("b.csv"), table(2, skewed ? 1 : -1));
    Files.writeString(
        file("all.csv"),
        Files.readString(file("a.csv")) + Files.readString(file("b.csv")).replaceFirst(".*\n", ""));
    Files.writeString(file("test.csv"), table(3, -1));
    succeed("survey @a.csv --target=kind -o @a.units");
    succeed("survey @b.csv --target=kind -o @b.units");
    succeed("start @a.units @b.units --server-vigilance=0.6 -o @0");
    inProcesses("learn @0 @a.csv --target=kind -o @a", "learn @0 @b.csv --target=kind -o @b");
    inProcesses("merge @a @b -o @1");
    succeed("learn @0 @all.csv --target=kind -o @central");

    assertThat(accuracy("central")).isEqualTo("accuracy 1.0000 (100 of 100 rows)");
    assertThat(accuracy("1")).isEqualTo(accuracy("central"));
    assertThat(accuracy("a")).startsWith(skewed ? "accuracy 0.5000" : "accuracy 1.0000");

    succeed("learn @1 @a.csv --target=kind -o @a");
    run("merge @a @b -o @2").assertFailed(1, "model 2 is for round 1");
    succeed("learn @1 @b.csv --target=kind -o @b");
    assertThat(succeed("merge @a @b -o @2"))
        .containsExactly("round 2: 2 codes from the 4 of 2 clients");
    assertThat(succeed("predict @2 @test.csv --target=kind --json"))
        .containsExactly(
            "{\"rows\":100,\"accuracy\":1.0,\"precision\":1.0,\"recall\":1.0,\"codes\":2,\"rounds\":2}");
  }

  @Test
  void ownersMayOrderColumnsAndSpellWholeNumbersDifferently() throws IOException {
    Files.writeString(file("a.csv"), "x,y,kind\n0,5,1\n1,6,1\n");
    Files.writeString(file("b.csv"), "kind,y,x\n2.0,50,9\n1.0,5,1\n");
    Files.writeString(file("new.csv"), "id,y,x\nfar,99,99\nnear,4,0\n");
    succeed("survey @a.csv --target=kind -o @a.units");
    succeed("survey @b.csv --target=kind -o @b.units");
    succeed("start @a.units @b.units --client-vigilance=1 -o @0");
    assertThat(FedArt.load(file("0")).schema().classNames()).containsExactly("1", "2");
    assertThat(succeed("learn @0 @a.csv --target=kind -o @a"))
        .containsExactly("round 1: 2 codes from 2 rows");
    succeed("learn @0 @b.csv --target=kind -o @b");
    assertThat(succeed("predict @b @new.csv --keep=id"))
        .containsExactly("id,label", "far,2", "near,1");
    succeed("predict @b @new.csv -o @labels.parquet");
    assertThat(Files.readAllBytes(file("labels.parquet"))).startsWith("PAR1".getBytes(UTF_8));
  }

  /// Of three rows called low, two are; of two that are high, one is found.
  @Test
  void precisionAndRecallAreMeansOverTheClasses() throws IOException {
    Files.writeString(file("a.csv"), "x,kind\n0,low\n9,high\n");
    Files.writeString(file("test.csv"), "x,kind\n0,low\n1,low\n2,high\n9,high\n");
    succeed("survey @a.csv --target=kind -o @a.units");
    succeed("start @a.units -o @0");
    succeed("learn @0 @a.csv --target=kind -o @a");
    assertThat(succeed("predict @a @test.csv --target=kind"))
        .containsExactly("accuracy 0.7500 (3 of 4 rows)", "precision 0.8333", "recall 0.7500");
    run("learn @0 @a.csv -o @a").assertFailed(2, "needs --target");
  }

  @Test
  void aSplitTableIsClusteredWithoutItsTarget() throws IOException {
    Files.writeString(file("all.csv"), table(1, -1));
    String split = "split @all.csv --target=kind --clients=2 --test-share=0.2 -o @s";
    assertThat(succeed(split))
        .containsExactly("client-1.csv: 40 rows", "client-2.csv: 40 rows", "test.csv: 20 rows");
    List<String> lines = new ArrayList<>();
    for (String name : List.of("client-1", "client-2", "test")) {
      lines.addAll(Files.readAllLines(file("s/" + name + ".csv")));
    }
    assertThat(lines).hasSize(103).hasSameElementsAs(Files.readAllLines(file("all.csv")));
    run(split).assertFailed(2, "is not empty");
    run("split @all.csv --skewed -o @t").assertFailed(2, "needs --target");
    run("split @all.csv --clients=101 -o @t").assertFailed(1, "100 rows are too few");

    assertThat(run("survey @all.csv --ignore=kind -o @units").err()).contains("for clustering");
    succeed("start @units --client-vigilance=0.7 -o @0");
    succeed("learn @0 @s/client-1.csv -o @a");
    succeed("learn @0 @s/client-2.csv -o @b");
    succeed("merge @a @b -o @1");
    assertThat(succeed("predict @1 @s/test.csv").stream().distinct())
        .containsExactlyInAnyOrder("cluster", "0", "1");
    assertThat(succeed("predict @1 @s/test.csv --target=kind"))
        .containsExactly("quality 1.0000 (20 rows in 2 clusters)", "entropy 0.0000");
    run("learn @0 @all.csv --target=kind -o @a").assertFailed(2, "leave --target out");
  }

  @Test
  void aShareSpellsNumbersSoThatTheyReadTheSame() throws IOException {
    Files.writeString(file("all.csv"), "id;x;kind\n9007199254740993;1,5;a,b\n007;NA;c\n8;2,25;c\n");
    succeed("split @all.csv --clients=1 -o @s");
    assertThat(Files.readAllLines(file("s/client-1.csv")))
        .containsExactly("id,x,kind", "9007199254740993,1.5,\"a,b\"", "007,,c", "8,2.25,c");
  }

  @Test
  void mistakesAreExplained() throws IOException {
    Files.writeString(file("a.csv"), "x,kind\n0,low\n");
    Files.writeString(file("odd.csv"), "x,z,kind\n0,1,new\n");
    Files.writeString(file("hole.csv"), "x,kind\n0,low\n1,\n");
    succeed("survey @a.csv --target=kind -o @a.units");
    succeed("survey @odd.csv --target=kind -o @odd.units");
    succeed("start @a.units -o @0");
    run("start @a.units @odd.units -o @1").assertFailed(1, "odd.units", "only one side has 'z'");
    run("start @a.units --choice=0 -o @1").assertFailed(2, "choice");
    run("survey @hole.csv --target=kind -o @1").assertFailed(1, "data row 2", "target is missing");
    run("learn @0 @odd.csv --target=kind -o @1").assertFailed(1, "data row 1", "'new'");
    run("learn @a.units @a.csv --target=kind -o @1").assertFailed(1, "a.units", "fedart-units");
    run("learn @0 @a.csv --target=kind -o @a.csv").assertFailed(2, "replace");
    run("predict @0 @a.csv").assertFailed(1, "learned nothing");
    run("merge @0 -o @1").assertFailed(1, "learned nothing");
    assertThat(file("1")).doesNotExist();
  }

  /// 100 rows of one class, or of both in turn when `only` is negative.
  private static String table(int seed, int only) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("size,mass,kind\n");
    IntStream.range(0, 100)
        .map(row -> only < 0 ? row % 2 : only)
        .forEach(
            kind ->
                text.append(4 * kind + random.nextDouble())
                    .append(',')
                    .append(1e6 * (3 * kind + random.nextDouble()))
                    .append(kind == 0 ? ",small\n" : ",large\n"));
    return text.toString();
  }

  private String accuracy(String model) {
    return succeed("predict @" + model + " @test.csv --target=kind").getFirst();
  }

  private void inProcesses(String... calls) throws Exception {
    List<Process> processes = new ArrayList<>();
    for (String call : calls) {
      processes.add(ProcessTest.launch(arguments(call)));
    }
    for (Process process : processes) {
      assertThat(process.getErrorStream()).isEmpty();
      assertThat(process.waitFor()).isZero();
    }
  }

  private List<String> succeed(String call) {
    return run(call).lines();
  }

  private Run run(String call) {
    return Run.of(arguments(call));
  }

  /// A word that starts with `@` names a file in the test's folder.
  private Object[] arguments(String call) {
    return Stream.of(("federate " + call).split(" "))
        .map(word -> word.startsWith("@") ? file(word.substring(1)).toString() : word)
        .toArray();
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
