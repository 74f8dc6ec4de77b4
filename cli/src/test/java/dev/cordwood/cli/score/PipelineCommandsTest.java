package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Pipelines can refuse a row or leave it unanswered, and need not predict probabilities.
class PipelineCommandsTest {
  private static final Path MODELS = Path.of("src/test/resources/dev/cordwood/cli/pipelines");
  private static final Path ISOLATION = MODELS.resolve("isolation.onnx");
  private static final Path MULTILABEL = MODELS.resolve("multilabel.onnx");

  /// 1 below 5 and 2 up to 9. It refuses a larger number, and has no result for a missing one.
  private static final String PMML =
      """
      <PMML version='4.4'><DataDictionary><DataField name='x' optype='continuous' dataType='double'>
      <Interval closure='closedClosed' leftMargin='0' rightMargin='9'/></DataField></DataDictionary>
      <TreeModel functionName='regression' missingValueStrategy='nullPrediction'>
      <MiningSchema><MiningField name='x'/></MiningSchema>
      <Node><True/><Node score='1'><SimplePredicate field='x' operator='lessThan' value='5'/></Node>
      <Node score='2'><True/></Node></Node></TreeModel></PMML>
      """;

  @TempDir Path folder;

  @Test
  void inspectSaysWhereEachStepWent() {
    assertThat(Run.of("inspect", MODELS.resolve("checked.onnx")).lines())
        .containsSequence(
            "steps          Concat (3): folded",
            "               OneHotEncoder (2): folded, but checks each row");
    assertThat(Run.of("inspect", ISOLATION).lines())
        .contains(
            "               TreeEnsembleRegressor (2): the trees",
            "               Pow: after the trees");
    assertThat(Run.of("inspect", MODELS.resolve("pca.onnx"), "--json").lines())
        .singleElement()
        .asString()
        .contains(
            "\"steps\":[{\"step\":\"Concat\",\"count\":1,\"place\":\"folded\"},",
            "{\"step\":\"MatMul\",\"count\":1,\"place\":\"before the trees\"},",
            "{\"step\":\"TreeEnsembleRegressor\",\"count\":1,\"place\":\"the trees\"}]");
  }

  @Test
  void evaluateNamesTheRowThatIsRefused() throws IOException {
    evaluate("x,y\n" + "1,1\n".repeat(70_000) + "10,2\n").assertFailed(1, "data row 70001: 'x'");
  }

  @Test
  void evaluateLeavesOutRowsWithoutAResult() throws IOException {
    Path residuals = folder.resolve("residuals.csv");
    Run run =
        evaluate(
            "x,y,w\n1,2,1\nNA,50,9\n7,7,3\n", "--weight", "w", "--residuals", residuals.toString());
    assertThat(run.out()).contains("\"rows\":2", "\"mae\":4.0");
    assertThat(run.err()).contains("no result for 1 of 3 rows");
    assertThat(Files.readAllLines(residuals)).hasSize(4).startsWith("residual", "1").endsWith("5");

    evaluate("x,y\nNA,1\n").assertFailed(1, "no result for any row");
  }

  @Test
  void anIsolationForestsScoreIsNoProbability() {
    String rows = "x0,x1,x2,x3,y\n-0.719,0.285,0.641,-0.976,-1\n0.064,-1.149,-0.244,0.463,1\n";
    assertThat(Run.withInput(rows, "evaluate", ISOLATION, "-", "--target", "y", "--json").out())
        .contains("\"accuracy\":1.0", "\"confusion\":[[1.0,0.0],[0.0,1.0]]")
        .doesNotContain("log-loss");
    Run.withInput(
            rows, "score", ISOLATION, "-", "--ignore", "y", "--output", "label", "--threshold", 0.5)
        .assertFailed(2, "a threshold needs probabilities");
  }

  @Test
  void severalLabelsAreMeasuredAgainstAsManyTargets() {
    String rows = "x0,x1,x2,x3,a,b\n0.625,-2.1,0.125,-0.47,1,1\n0.581,1.165,-0.918,0.165,1,1\n";
    assertThat(Run.withInput(rows, "evaluate", MULTILABEL, "-", "--target", "a,b", "--json").out())
        .contains("\"accuracy\":1.0");
    Run.withInput(rows, "evaluate", MULTILABEL, "-", "--target", "a", "--ignore", "b")
        .assertFailed(1, "predicts 2 labels");
  }

  private Run evaluate(String rows, String... options) throws IOException {
    Path model = Files.writeString(folder.resolve("model.pmml"), PMML);
    Stream<Object> always = Stream.of("evaluate", model, "-", "--target", "y", "--json");
    return Run.withInput(rows, Stream.concat(always, Stream.of(options)).toArray());
  }
}
