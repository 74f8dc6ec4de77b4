package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Main;
import dev.cordwood.cli.Run;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.MetricProvider;
import dev.cordwood.trainer.metric.Metrics;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluateCommandTest {
  private static final Path CHURN = Path.of("../examples/churn.json");
  private static final Path HISTORY = Path.of("../examples/history.csv");

  @TempDir static Path folder;
  private static Path data;

  public static final class OwnMetrics implements MetricProvider {
    @Override
    public List<Metric<?>> metrics() {
      return List.of(Metrics.mean("churners", true, (predictions, targets) -> targets[0]));
    }
  }

  @BeforeAll
  static void train() throws IOException {
    data =
        Files.writeString(
            folder.resolve("rows.csv"),
            IntStream.range(0, 300)
                .mapToObj(
                    row ->
                        "%d,%d,%s"
                            .formatted(
                                row % 30,
                                row % 30 + row % 7,
                                "abc".charAt((row % 30 + row % 7) / 13)))
                .collect(Collectors.joining("\n", "x,count,kind\n", "\n")));
    train("kinds", "--target", "kind", "--ignore", "count");
    train("counts", "--target", "count", "--ignore", "kind", "--loss", "poisson");
    train(
        "quantiles",
        "--target",
        "count",
        "--ignore",
        "kind",
        "--loss",
        "quantile",
        "--quantile",
        "0.1,0.5,0.9");
  }

  /// The values are scikit-learn's, of XGBoost's own predictions.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --rounds=all | average-precision | 0.89007025
          --rounds=all | brier | 0.09255972
          --rounds=all | f1 | 0.78629032
          --rounds=3 | log-loss | 0.45520927
          --threshold=0.3 | precision | 0.72072072
          --threshold=0.3 | accuracy | 0.84750000
          --threshold=0.3 --metric=f1@0.6 | f1@0.6 | 0.76923077
          --class-names=no,yes --positive=no | average-precision | 0.97164142
          --class-names=no,yes --positive=no | recall | 0.93973635
          --class-names=no,yes --positive=no --threshold=0.9 | recall | 0.57438795
          """)
  void twoClassesAreMeasuredAsInScikitLearn(String options, String metric, double expected) {
    assertThat(number(churn((Object[]) ("--json " + options).split(" ", -1)), metric))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void aModelsOwnThresholdDecidesUnlessAnotherIsGiven() {
    Path wary = folder.resolve("wary.cord");
    try (Forest forest = Forest.load(CHURN)) {
      Model model = ForestAccess.modelOf(forest);
      Objective own = model.metadata().objective().withClasses(List.of("no", "yes"), 0.3);
      ForestAccess.forestOf(model.describedBy(model.metadata().withObjective(own)), "wary")
          .save(wary);
    }
    List<Object> call = List.of("evaluate", wary, HISTORY, "--target=churned", "--json");
    Run own = run(call.stream());
    Run mirrored = run(call.stream(), "--positive=no");
    assertThat(own.out()).isEqualTo(churn("--json", "--threshold=0.3").out());
    assertThat(number(mirrored, "threshold")).isEqualTo(0.7);
    assertThat(number(mirrored, "accuracy")).isEqualTo(number(own, "accuracy"));
    assertThat(number(run(call.stream(), "--threshold=0.5"), "f1"))
        .isCloseTo(0.78629032, within(1e-6));
  }

  @Test
  void theMacroAucIsTheMeanOfEachClassAgainstTheOthers() {
    double sum =
        Stream.of("a", "b", "c")
            .mapToDouble(kind -> number(evaluate("kinds", "kind", "--positive", kind), "auc"))
            .sum();
    assertThat(number(evaluate("kinds", "kind", "--metric=auc-macro"), "auc-macro"))
        .isCloseTo(sum / 3, within(1e-12));
  }

  @Test
  void ofUnnamedClassesThePositiveOneIsThatOfTheProbability() throws IOException {
    Path renamed =
        Files.writeString(
            folder.resolve("renamed.csv"), Files.readString(HISTORY).replace(",yes", ",gone"));
    Run run =
        Run.of("evaluate", CHURN, renamed, "--target", "churned", "--positive", "gone", "--json");
    assertThat(run.out()).isEqualTo(churn("--json").out().replace("yes", "gone"));
  }

  @Test
  void oneOfSeveralClassesIsSetAgainstTheOthers() throws IOException {
    Path chart = folder.resolve("kinds.svg");
    assertThat(evaluate("kinds", "kind", "--chart", chart).out())
        .contains("f1-macro")
        .doesNotContain("auc");
    Run one = evaluate("kinds", "kind", "--positive", "c", "--threshold", 0);
    assertThat(one.out())
        .contains("\"classes\":[\"not c\",\"c\"]", "\"recall\":1.0", "\"threshold\":0.0");
    assertThat(chart)
        .content()
        .contains(
            "Precision-recall",
            "Calibration",
            ">a: AUC",
            ">c: AUC %.3f".formatted(number(one, "auc")));
  }

  @Test
  void theCurvesAreWrittenAndOneCanBeDrawnAlone() throws IOException {
    Path chart = folder.resolve("roc.svg");
    Path curves = folder.resolve("curves.csv");
    churn("--chart", chart, "--chart-kind", "precision-recall", "--curves", curves).lines();
    assertThat(chart).content().contains("yes: AP").doesNotContain("ROC");
    List<String> lines = Files.readAllLines(curves);
    assertThat(lines.getFirst()).isEqualTo("class,score,false_positive_rate,recall,precision");
    assertThat(lines.getLast()).matches("yes,[^,]+,1,1,0.33625");
  }

  @Test
  void aRegressionHasItsLossAndItsResiduals() throws IOException {
    Path chart = folder.resolve("residuals.svg");
    Run run = evaluate("counts", "count", "--chart", chart);
    assertThat(number(run, "r2")).isBetween(0.9, 1.0);
    assertThat(number(run, "poisson-deviance")).isPositive();
    assertThat(chart).content().contains("Residuals by prediction", "Distribution of residuals");

    Run negative =
        Run.withInput(
            "x,count\n1,-1\n2,3\n", "evaluate", folder.resolve("counts"), "-", "--target", "count");
    assertThat(negative.err()).contains("left out poisson-deviance");
    assertThat(negative.out()).contains("rmse").doesNotContain("poisson");
  }

  @Test
  void anIntervalIsMeasuredOnlyAtItsOwnRounds() {
    train("interval", "--target", "count", "--ignore", "kind", "--interval", 0.8);
    Run all = evaluate("interval", "count", "--rounds", "all");
    Run few = evaluate("interval", "count", "--rounds", 2);
    assertThat(number(all, "interval-coverage")).isBetween(0.7, 1.0);
    assertThat(number(all, "interval-width")).isBetween(2.0, 12.0);
    assertThat(number(few, "rmse")).isGreaterThan(number(all, "rmse"));
    assertThat(few.out()).doesNotContain("interval");
  }

  @Test
  void eachMetricTakesItsOwnQuantiles() {
    Run each =
        evaluate("quantiles", "count", "--metric", "pinball@0.1,pinball@0.5,pinball@0.9,mae");
    Run all = evaluate("quantiles", "count");
    assertThat(number(each, "mae")).isCloseTo(2 * number(each, "pinball@0.5"), within(1e-12));
    assertThat(number(all, "pinball@0.1,0.5,0.9"))
        .isCloseTo(
            Stream.of(0.1, 0.5, 0.9).mapToDouble(at -> number(each, "pinball@" + at)).sum() / 3,
            within(1e-12));
    assertThat(number(all, "interval-coverage")).isBetween(0.5, 1.0);
  }

  @ParameterizedTest
  @CsvSource({
    "kinds, kind, --threshold=0.3, 2, --positive",
    "kinds, kind, --positive=d, 2, none of the classes",
    "kinds, kind, --rounds=31, 2, from 1 to the model's 30",
    "kinds, kind, --rounds=some, 2, a number or 'all'",
    "kinds, kind, --threshold=2, 2, from 0 to 1",
    "kinds, kind, --chart=a.png, 2, SVG",
    "kinds, kind, --chart-kind=roc, 2, needs --chart",
    "kinds, kind, --metric=average-precision, 1, average-precision: the metric needs a score for two",
    "counts, count, --threshold=0.3, 2, needs a classifier",
    "counts, count, --positive=3, 2, needs a classifier",
    "counts, count, --curves=a.csv, 2, curves are of classifiers",
    "counts, count, --metric=interval-width, 1, a model with intervals"
  })
  void whatTheModelCannotGiveIsRefused(
      String model, String target, String option, int code, String words) {
    evaluate(model, target, option).assertFailed(code, words);
  }

  @Test
  void aProviderOnTheClassPathAddsNames() throws IOException {
    Path own = folder.resolve("own");
    Path services = Files.createDirectories(own.resolve("META-INF/services"));
    Files.writeString(services.resolve(MetricProvider.class.getName()), OwnMetrics.class.getName());
    List<String> options =
        List.of("-cp", System.getProperty("java.class.path") + File.pathSeparator + own);
    assertThat(
            ChildJvm.run(
                options,
                Main.class,
                "evaluate",
                CHURN,
                HISTORY,
                "--target=churned",
                "--metric=churners",
                "--json"))
        .contains("\"churners\":0.33625");
  }

  private static void train(String name, Object... options) {
    assertThat(
            run(
                    Stream.of(
                        "train",
                        data,
                        "-o",
                        folder.resolve(name),
                        "--rounds",
                        30,
                        "--learning-rate",
                        0.3),
                    options)
                .exitCode())
        .isZero();
  }

  private static Run churn(Object... options) {
    return run(Stream.of("evaluate", CHURN, HISTORY, "--target", "churned"), options);
  }

  private static Run evaluate(String model, String target, Object... options) {
    return run(
        Stream.of("evaluate", folder.resolve(model), data, "--target", target, "--json"), options);
  }

  private static Run run(Stream<Object> start, Object... options) {
    return Run.of(Stream.concat(start, Stream.of(options)).toArray());
  }

  private static double number(Run run, String name) {
    return Pattern.compile(Pattern.quote("\"" + name + "\":") + "([^,}]+)")
        .matcher(run.out())
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + name + " in " + run));
  }
}
