package dev.cordwood.cli.incremental;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IncrementalCommandTest {
  private static final String HEADER = "id,price,colour,sold\n";
  private static final String BY_PRICE =
      HEADER + "1,1,red,yes\n2,9,red,no\n3,1,blue,yes\n4,9,blue,no\n";
  private static final String BY_COLOUR =
      HEADER + "1,1,red,yes\n2,9,red,yes\n3,1,blue,no\n4,9,blue,no\n".repeat(30);

  @TempDir Path folder;
  private Path project;

  @BeforeEach
  void create() {
    project = folder.resolve("shop");
    assertThat(said(BY_PRICE, "create", "-", "--target=sold", "--ignore=id"))
        .endsWith("with the features price, colour (categories)\n");
  }

  @Test
  void aProjectFollowsItsData() throws IOException {
    assertThat(said(BY_PRICE, "insert", "-", "--name=monday")).contains("chunk 1 with 4 rows");
    assertThat(said("", "update")).contains("grew the tree from chunk 1");
    assertThat(said(BY_COLOUR, "insert", "-", "--update")).contains("60 rows in 120");
    String rows = "colour,price\nblue,1\nred,9\ngreen,\n";
    assertThat(run(rows, "predict", "-", "--keep=price").out().lines())
        .containsExactly(
            "price,label,leaf_correct,leaf_rows,leaf_accuracy",
            "1,yes,32,62,0.516129",
            "9,no,32,62,0.516129",
            ",yes,32,62,0.516129");
    assertThat(said("", "rebuild")).contains("(2): 122 of 124 rows are right, and 64 were");
    assertThat(said("", "verify")).contains("is sound, with 124 rows");

    Path model = folder.resolve("shop.cord");
    assertThat(said("", "snapshot", "-o", model)).isEmpty();
    assertThat(Run.withInput(rows, "score", model, "-", "--output=label").out().lines())
        .containsExactly("label", "no", "yes", "yes");
    assertThat(run(rows, "predict", "-").out().lines().map(line -> line.split(",", -1)[0]))
        .containsExactly("label", "no", "yes", "yes");

    Path chart = folder.resolve("history.svg");
    assertThat(run("", "report", "--chart", chart).lines())
        .singleElement()
        .asString()
        .contains(
            "\"classes\":[\"yes\",\"no\"],\"confusion\":[[61,1],[1,61]]",
            "\"name\":\"monday\"",
            "\"accuracyOnArrival\":0.5,",
            "\"outcome\":\"kept\"");
    assertThat(Files.readString(chart)).contains("on arrival", "now", "rebuilt");
    assertThat(said("", "regrow")).contains("regrew the tree");
  }

  @Test
  void settingsStayUntilTheyAreChanged() {
    run("", "configure", "--max-rows=100", "--split-measure=gini", "--mixed-scores").lines();
    assertThat(run("", "configure", "--rebuild-below=0.9", "--no-mixed-scores").lines().getFirst())
        .contains("\"gini\"", "\"keepRows\":50", "\"rebuildBelow\":0.9", "\"mixedScores\":false");
    said(BY_PRICE, "insert", "-", "--update");
    assertThat(said(BY_COLOUR, "insert", "-", "--update"))
        .contains("rebuilt the weak leaves", "removed the rows of chunk 1");
  }

  @Test
  void refusalsNameTheirCauseAndStoreNothing() throws IOException {
    Path store = project.resolve("project.db");
    run(BY_PRICE, "create", "-", "--target=sold").assertFailed(1, "holds a project already");
    run("1,2\n3,4\n", "create", "-", "--target=2").assertFailed(1, "no header");
    run(BY_PRICE, "predict", "-").assertFailed(1, "no tree yet");
    run("", "rebuild").assertFailed(1, "no tree yet");
    run(BY_PRICE + "5,cheap,red,no\n", "insert", "-").assertFailed(1, "line 6", "not a number");
    run(BY_PRICE + "5,1,red,\n", "insert", "-").assertFailed(1, "data row 5", "target is missing");
    run("price,color,sold\n1,red,no\n", "insert", "-").assertFailed(1, "no column 'colour'");
    run(HEADER, "insert", "-").assertFailed(1, "has no rows");
    run("", "configure", "--weak-accuracy=2").assertFailed(2, "at most 1");
    run("", "configure", "--keep-rows=2").assertFailed(2, "needs --max-rows");
    run("", "update", "--wait=-1").assertFailed(2, "--wait takes a time");
    run("", "report", "-o", store).assertFailed(2, "would replace");
    run("", "report", "-o", folder.resolve("out"), "--chart", folder.resolve("./out"))
        .assertFailed(2, "must name different files");
    run("", "report", "--chart", "-").assertFailed(2, "must name different files");
    run("", "snapshot", "-o", "-").assertFailed(2, "standard output");
    String libsvm = "1 0:1 1:2\n0 0:3 1:4\n";
    run(libsvm, "insert", "-").assertFailed(1, "no header, and a project's columns need names");
    Run.withInput(libsvm, "incremental", "create", folder.resolve("other"), "-", "--target=label")
        .assertFailed(1, "no header, and a project's columns need names");
    Run.of("incremental").assertFailed(2, "subcommand");
    Run.of("incremental", "update", folder).assertFailed(1, "holds no incremental project");
    assertThat(said("", "verify")).contains("with 0 rows");
    Files.writeString(store, "not a database, whatever its name");
    run("", "verify").assertFailed(1, "is damaged");
  }

  @Test
  void storedRowsAreListedAndSummed() {
    String header = "row_id,chunk,price,colour,sold,weight,predicted,leaf_correct,leaf_rows";
    said(BY_PRICE, "insert", "-");
    assertThat(run("", "rows").lines()).startsWith(header, "1,1,1,red,yes,1,,,");
    run("", "rows", "--misclassified").assertFailed(1, "no tree yet");
    said("", "update");
    said(
        HEADER + "3,0.1234567890123,,no\n1,9,red,no\n",
        "insert",
        "-",
        "--weight=id",
        "--name=late");
    assertThat(run("", "rows", "--misclassified").lines())
        .containsExactly(header, "5,2,0.1234567890123,,no,3,yes,2,2");
    assertThat(run("", "rows", "--chunk=late", "--predicted=no").lines())
        .containsExactly(header, "6,2,9,red,no,1,no,2,2");
    assertThat(run("", "rows", "--class=yes").lines()).hasSize(3);
    assertThat(run("", "rows", "--weak").lines()).containsExactly(header);
    assertThat(run("", "frequencies", "--chunk=2").out())
        .contains(
            "\"weightByClass\":[0.0,4.0],\"majorityClass\":\"no\"",
            "{\"name\":\"colour\",\"missing\":[0.0,3.0],\"histogram\":{\"red\":[0.0,1.0]}}");
    run("", "rows", "--chunk=3").assertFailed(1, "no chunk '3'");
    run("", "rows", "--class=maybe").assertFailed(1, "no class 'maybe'");
    run("", "rows", "-o", project.resolve("project.db")).assertFailed(2, "replace");
  }

  private String said(String input, String subcommand, Object... args) {
    Run run = run(input, subcommand, args);
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.out()).isEmpty();
    return run.err();
  }

  private Run run(String input, String subcommand, Object... args) {
    return Run.withInput(
        input,
        Stream.concat(Stream.of("incremental", subcommand, project), Arrays.stream(args))
            .toArray());
  }
}
