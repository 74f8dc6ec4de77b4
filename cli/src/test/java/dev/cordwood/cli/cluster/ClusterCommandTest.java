package dev.cordwood.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.testkit.SharedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ClusterCommandTest {
  private static final String POINTS =
      """
      id,x,y,kind
      a,0,10,left
      b,10,0,right
      c,1,9,left
      d,9,1,right
      e,0,9,left
      """;

  @TempDir Path folder;

  private static Run cluster(String table, String options, Object... more) {
    return Run.withInput(
        table,
        Stream.concat(Arrays.stream(("cluster - " + options).split(" ")), Arrays.stream(more))
            .toArray());
  }

  private static String series(int rowCount) {
    return IntStream.range(0, rowCount)
        .mapToObj(i -> "%d,%d,%s\n".formatted(i % 7, -(i % 7), i % 50 == 3 ? "" : 2 * (i % 7)))
        .collect(Collectors.joining("", "up,down,twice\n", ""));
  }

  private static Run onPublicData(String file, String options) {
    Stream<Object> start = Stream.of("cluster", SharedFolder.resolve("data", file));
    return Run.of(Stream.concat(start, Arrays.stream(options.split(" "))).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fuzzy-art", "gamma-fuzzy-art", "dvfa", "ddvfa"})
  void writesEachRowsCluster(String method) {
    Run run = cluster(POINTS, "--ignore id,kind --keep id --method", method);
    assertThat(run.out()).isEqualTo("id,cluster\na,0\nb,1\nc,0\nd,1\ne,0\n");
    assertThat(run.err()).hasLineCount(1).contains("rows 5, clusters 2");
  }

  @Test
  void scoresClustersAgainstAReference() {
    String options = "--method fuzzy-art --ignore id --reference kind";
    assertThat(cluster(POINTS, options, "--json").lines())
        .singleElement()
        .asString()
        .startsWith("{\"method\":\"fuzzy-art\",\"rows\":5,\"clusters\":2,")
        .contains("\"sizes\":[3,2]", "\"quality\":1.0", "{\"cluster\":1,\"size\":2,");
    assertThat(cluster(POINTS, options, "--summary", "--vigilance", 0).lines())
        .contains("clusters      1", "quality       0.029049")
        .endsWith(
            "               rows  entropy  normalised",
            "cluster 0         5   0.9710      0.9710",
            "overall           5   0.9710      0.9710");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ddvfa", "art2a"})
  void appliesASavedModelByColumnNames(String method) {
    Path model = folder.resolve("model");
    List<String> fitted =
        cluster(POINTS, "--ignore id,kind --vigilance 0.9 --method", method, "--save", model)
            .out()
            .lines()
            .toList();
    String later = "y,note,x\n0,n,9.5\n10,n,0\n6,n,5.5\n";
    assertThat(cluster(later, "--model", model).out().lines())
        .containsExactly("cluster", fitted.get(2), fitted.get(1), "-1");
    assertThat(cluster(later, "--best-match --model", model).out())
        .endsWith("\n" + fitted.get(1) + "\n" + fitted.get(1) + "\n");
    cluster("x\n1\n", "--model", model).assertFailed(1, "'y'");
    cluster(later, "--vigilance 0.5 --model", model).assertFailed(2, "a saved model");
    cluster(later, "--ignore x --model", model).assertFailed(2, "needs the column 'x'");
    cluster(later, "--model", model, "-o", model).assertFailed(2, "replace the input");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sfam", "default-artmap", "fuzzy-artmap", "dvfa"})
  void learnsClassesAndTestsThemOnOtherRows(String method) {
    Path model = folder.resolve("model");
    assertThat(cluster(POINTS, "--ignore id --target kind --method", method, "--save", model).out())
        .isEqualTo("label\nleft\nright\nleft\nright\nleft\n");
    Run run = cluster("x,y,kind\n9,0,right\n10,10,left\n", "--target kind --model", model);
    assertThat(run.out()).isEqualTo("label\nright\n\"\"\n");
    assertThat(run.err()).contains("unassigned 1", "accuracy 0.5");
  }

  @Test
  void art2aReportsItsWholeResultAndSplits() throws IOException {
    Path table = folder.resolve("rows.csv");
    Run run = cluster(POINTS, "--method art2a --ignore id,kind --split 0.7 --json -o", table);
    assertThat(run.lines().getFirst())
        .contains("\"converged\":true", "\"angles\":[[0.0,90.0],[90.0,0.0]]", "\"testRows\":2");
    assertThat(Files.readAllLines(table).stream().map(line -> line.replaceAll(",.*", "")))
        .containsExactly("part", "train", "train", "train", "test", "test");
    String three = "1,0,0\n0,1,0\n0,0,1\n";
    assertThat(cluster(three, "--method art2a --max-clusters 2 --max-epochs 1").err())
        .contains("--max-clusters", "had not settled");
  }

  @Test
  void odacClustersColumnsWithGapsAndGoesOnFromASavedTree() throws IOException {
    Path model = folder.resolve("model");
    Path graph = folder.resolve("tree.dot");
    assertThat(cluster(series(150), "--method odac --json --save", model).lines().getFirst())
        .contains("\"clusters\":1");
    Run run = cluster(series(150), "--model", model, "--save", model, "--graphviz", graph);
    assertThat(run.out()).isEqualTo("series,cluster\nup,0\ndown,1\ntwice,0\n");
    assertThat(graph).content().startsWith("digraph").contains("cluster 0: up, twice");
    assertThat(Odac.load(model).rowCount()).isEqualTo(300);
    assertThat(cluster("1,2,3\n2,4,1\n", "--method odac --ignore 1"))
        .matches(few -> few.out().equals("series,cluster\ncolumn_2,0\ncolumn_3,0\n"))
        .matches(few -> few.err().contains("before the first test"));
    cluster("a,b\n1,2\n1,1e200\n", "--method odac").assertFailed(1, "data row 2", "'b'");
    cluster("a,b\n,\n", "--method odac").assertFailed(1, "no rows");
  }

  @Test
  void drawsAChart() {
    Path chart = folder.resolve("chart.svg");
    String options = "--method dvfa --ignore id,kind --json --chart-columns";
    assertThat(cluster(POINTS, options, "y,x", "--chart", chart).lines()).hasSize(1);
    assertThat(chart).content().contains("cluster 0 (3)", "cx=\"624\" cy=\"466\"");
    cluster(POINTS, options, "y,id", "--chart", chart).assertFailed(2, "'id' is none");
  }

  @Test
  void whatLibSvmLeavesOutIsZero() throws IOException {
    String lines = "1 0:1\n2 2:1\n1 0:1 1:0.1\n2 1:1 2:1\n";
    Path file = Files.writeString(folder.resolve("rows.svm"), lines);
    assertThat(
            Run.of("cluster", file, "--method", "fuzzy-art", "--reference", "label", "--json")
                .out())
        .contains("\"clusters\":2", "\"quality\":1.0");
    cluster(lines, "--method fuzzy-art").assertFailed(1, "give a file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--json | either --method",
        "--method dvfa --model m | either --method",
        "--method k-means | choose fuzzy-art, gamma-fuzzy-art",
        "--method dvfa --linkage single | does not apply to --method dvfa; it is for --method ddvfa",
        "--method art2a --target kind | --target does not apply",
        "--method art2a --no-uncommitted | --uncommitted does not apply",
        "--method odac --reference kind | --reference does not apply",
        "--method odac --keep id | --keep does not apply",
        "--method ddvfa --best-match | a saved model",
        "--method sfam | --target",
        "--method fuzzy-art --vigilance 2 | from 0 to 1",
        "--method fuzzy-art --epochs 0 | at least 1",
        "--method art2a --vigilance 1 | below 1",
        "--method art2a --split 70 | below 1",
        "--method odac --confidence 1 | below 1",
        "--method dvfa --chart-columns x,y | goes with --chart",
        "--method dvfa --json -o - | cannot go to standard output",
        "--method dvfa -o same --save same | different files"
      })
  void refusesAWrongCall(String options, String words) {
    cluster(POINTS, options).assertFailed(2, words);
  }

  @Test
  void everySettingIsTiedToItsMethods() {
    for (OptionSpec option : CommandSpec.forAnnotatedObject(new ClusterSettings()).options()) {
      assertThat(ClusterMethod.values()).anyMatch(method -> method.takes(option.longestName()));
    }
  }

  @Test
  void namesBadDataAndWritesNothing() throws IOException {
    Path model = folder.resolve("model");
    cluster(POINTS, "--method dvfa --ignore id --save", model).assertFailed(1, "kind", "left");
    cluster("x,y\n1,2\n3,\n", "--method dvfa --save", model).assertFailed(1, "row 2", "missing");
    cluster("x,y\n1,2\n3,\n", "--method sfam --target y").assertFailed(1, "row 2", "target");
    cluster("x,y\n1,\n3,\n", "--method dvfa --reference y --save", model)
        .assertFailed(1, "no row has a class");
    cluster("x\n1\n2\n", "--method art2a").assertFailed(1, "standard input", "two features");
    assertThat(folder).isEmptyDirectory();
    cluster(POINTS, "--model", Files.writeString(model, "{}")).assertFailed(1, "not a saved");
  }

  @ParameterizedTest
  @CsvSource({"fuzzy-art,6,0.87096", "ddvfa,5,0.62969", "art2a,3,0.59272"})
  void findsTheSpeciesOfIris(String method, int clusters, String quality) {
    assertThat(onPublicData("Iris.csv", "--ignore Id --reference Species --method " + method).err())
        .contains("clusters " + clusters + ",", "quality " + quality);
  }

  @Test
  void pairsThePricesAndTheDemandsOfTwoStates() {
    assertThat(onPublicData("electricity.csv.gz", "--ignore class --method odac --json").out())
        .contains("\"clusters\":4", "[\"nswdemand\",\"vicdemand\"]", "[\"nswprice\",\"vicprice\"]");
  }
}
