package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.fedart.FedArt;
import dev.cordwood.learners.fedart.SharedUnits;
import dev.cordwood.learners.reptile.ReptileNetwork;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.learners.terms.TermSelection;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.drift.DriftDetector;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.stream.AdaptiveRandomForest;
import dev.cordwood.trainer.stream.HoeffdingTree;
import dev.cordwood.trainer.stream.LinearLearner;
import dev.cordwood.trainer.stream.RateSchedule;
import dev.cordwood.trainer.stream.StreamingBooster;
import dev.cordwood.trainer.stream.StreamingLearner;
import dev.cordwood.trainer.stream.TestThenTrain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// Files that a release wrote must give the same answers in every later one. One that can go on
/// learning does so here, which brings out the state that a prediction does not show.
class ArchiveTest {
  private static final Path ARCHIVE = Path.of("src/test/resources/dev/cordwood/cli/archive");
  private static final Path TABLE = ARCHIVE.resolve("rows.csv");
  private static final Schema SCHEMA =
      Schema.of(List.of("x", "y")).withClasses(List.of("no", "yes"));
  private static final List<double[]> PROBES =
      List.of(new double[] {1, 2}, new double[] {5, 4.5}, new double[] {9, 7});
  private static final RateSchedule DECAY =
      RateSchedule.custom("decay", 0.5, (rows, loss, rate) -> rate * 0.999);

  // `Math.exp` and its like may differ in the last bit between platforms. Sums make that a few bits
  // of a float64, and it may tip the rounding to a float32.
  private static final double FLOAT64_TOLERANCE = 1e-13;
  private static final double FLOAT32_TOLERANCE = Math.ulp(1f);

  @TempDir Path folder;

  static List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(ARCHIVE)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".cord") || name.endsWith(".learner"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void aFileGivesTheAnswersThatItGaveWhenItWasWritten(String name) throws IOException {
    Path copy = Files.copy(ARCHIVE.resolve(name), folder.resolve(name));
    double[] actual = answers(name.substring(0, name.lastIndexOf('-')), copy).toArray();
    Properties pinned = new Properties();
    try (var in = Files.newBufferedReader(ARCHIVE.resolve("answers.properties"))) {
      pinned.load(in);
    }
    double[] expected = numbers(pinned.getProperty(name, "")).toArray();
    String told = name + " = " + Arrays.toString(actual);
    assertThat(actual).as(told).isNotEmpty().hasSameSizeAs(expected);
    double tolerance = name.endsWith(".cord") ? FLOAT32_TOLERANCE : FLOAT64_TOLERANCE;
    for (int i = 0; i < expected.length; i++) {
      double allowed = Double.isNaN(expected[i]) ? 0 : tolerance * Math.abs(expected[i]);
      assertThat(actual[i]).as(told).isCloseTo(expected[i], within(allowed));
    }
  }

  private DoubleStream answers(String kind, Path file) throws IOException {
    return switch (kind) {
      case "forest" -> join(scores(file, "prediction"), scores(file, "leaf"), scores(file, "shap"));
      case "missing-marker" -> edges(file, Output.MARGIN);
      case "pipeline" -> join(edges(file, Output.PREDICTION), edges(file, Output.LABEL));
      case "every-section" -> join(edges(file, Output.MARGIN), edges(file, Output.LEAF));
      case "checkpoint" -> resumedTraining(file);
      case "stream-checkpoint" -> resumedStream(file);
      case "tuning-study" -> resumedSearch(file);
      case "hoeffding-tree" -> goingOn(HoeffdingTree.load(file));
      case "adaptive-random-forest" -> goingOn(AdaptiveRandomForest.load(file));
      case "streaming-booster" -> goingOn(StreamingBooster.load(file));
      case "linear-learner" -> goingOn(LinearLearner.load(file));
      case "regression-tree" -> goingOn(HoeffdingTree.load(file));
      case "regression-forest" -> goingOn(AdaptiveRandomForest.load(file));
      case "scheduled-booster" ->
          goingOn(
              StreamingBooster.builder(SCHEMA)
                  .loss(Loss.logistic())
                  .steps(2)
                  .schedule(DECAY)
                  .build(),
              file);
      case "scheduled-linear" ->
          goingOn(
              LinearLearner.builder(SCHEMA).loss(Loss.logistic()).schedule(DECAY).build(), file);
      case "stream-predictions" -> resumedPredictions(file);
      case "test-then-train" -> resumedRun(Files.readAllBytes(file));
      case "running-metric" -> resumedMetric(Files.readAllBytes(file));
      case "adwin", "page-hinkley" -> firstDrift(DriftDetector.fromBytes(Files.readAllBytes(file)));
      case "christoffel" -> novelty(ChristoffelDetector.load(file));
      case "fedart" -> codes(FedArt.load(file));
      case "fedart-units" -> codes(firstClient(SharedUnits.load(file)));
      case "fourier-svm" -> probe(FourierSvm.load(file)::margins);
      case "reptile-network" -> adapting(ReptileNetwork.load(file));
      case "term-selection" ->
          Arrays.stream(
              TermSelection.load(file)
                  .transform(List.of("Not good, not bad", "The film is good"))
                  .toRows());
      default -> throw new AssertionError("nothing opens a file of the kind " + kind);
    };
  }

  private static DoubleStream scores(Path model, String output) {
    Run run = Run.of("score", model, TABLE, "--output", output);
    // The sixth row has a missing value.
    return numbers(String.join(",", run.lines().subList(4, 7)));
  }

  /// The rows fall on both sides of a threshold that is finer than float32, and of every other
  /// test.
  private static DoubleStream edges(Path model, Output output) {
    double[] rows = {0.1, 1, 0, Math.nextUp(0.1), 0, 2, 6, 3, 1, Double.NaN, 2, Double.NaN};
    try (Forest forest = Forest.load(model);
        Scorer scorer = Scorer.builder(forest).output(output).build()) {
      double[] out = new double[4 * scorer.outputWidth()];
      scorer.predict(rows, 4, out);
      return Arrays.stream(out);
    }
  }

  private DoubleStream resumedTraining(Path checkpoint) {
    Path model = folder.resolve("model.cord");
    DoubleStream before = scores(checkpoint, "margin");
    succeed(
        "train --target label --max-leaves 4 --row-share 0.8 --rounds 15 -q",
        TABLE,
        "--checkpoint",
        checkpoint,
        "-o",
        model);
    return join(before, scores(model, "margin"));
  }

  private DoubleStream resumedSearch(Path study) {
    Run run =
        succeed(
            "tune --target label --rounds 5 --folds 2 --trials 10 --json",
            TABLE,
            "--checkpoint",
            study,
            "-o",
            folder.resolve("model.cord"));
    assertThat(run.err()).contains("resuming after trial 8");
    return Pattern.compile("\"log-loss\":([^,}]+)")
        .matcher(run.out())
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)));
  }

  private static DoubleStream resumedStream(Path checkpoint) {
    Run run =
        succeed(
            "stream --target label --learner hoeffding --grace-period 50 --json",
            TABLE,
            "--checkpoint",
            checkpoint);
    assertThat(run.err()).contains("after row 300");
    return Pattern.compile("\"(?:rows|accuracy|log-loss)\":([^,}]+)")
        .matcher(run.out())
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)));
  }

  private DoubleStream resumedPredictions(Path checkpoint) throws IOException {
    Path predictions = Files.copy(ARCHIVE.resolve("predictions.csv"), folder.resolve("so-far.csv"));
    succeed(
        "stream --target x --learner hoeffding --window 20",
        TABLE,
        "--checkpoint",
        checkpoint,
        "--predictions",
        predictions);
    List<String> lines = Files.readAllLines(predictions);
    return numbers(lines.size() + "," + lines.get(41) + "," + lines.getLast());
  }

  private static Run succeed(String words, Object... more) {
    List<Object> call = new ArrayList<>(List.of(words.split(" ", -1)));
    call.addAll(List.of(more));
    Run run = Run.of(call.toArray());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  private static DoubleStream goingOn(StreamingLearner built, Path file) {
    built.restore(file);
    return goingOn(built);
  }

  private static DoubleStream goingOn(StreamingLearner learner) {
    Function<double[], double[]> risk =
        row ->
            new double[] {
              learner.classCount() == 0 ? learner.predict(row) : learner.probabilities(row)[1]
            };
    DoubleStream before = probe(risk);
    for (int i = 0; i < 300; i++) {
      learner.learn(row(i), label(i));
    }
    return join(DoubleStream.of((double) learner.rowCount()), before, probe(risk));
  }

  private static DoubleStream resumedRun(byte[] saved) {
    TestThenTrain run =
        TestThenTrain.builder(HoeffdingTree.builder(SCHEMA).build())
            .metric(Metrics.accuracy())
            .window(20)
            .build();
    run.restore(saved);
    for (int i = 0; i < 5; i++) {
      assertThat(run.offer(row(i), label(i))).isTrue();
    }
    RunningMetric<?> accuracy = run.metrics().getFirst();
    return DoubleStream.of(
        (double) run.rowCount(), run.curve().size(), accuracy.overall(), accuracy.recent());
  }

  private static DoubleStream resumedMetric(byte[] saved) {
    RunningMetric<?> metric = new RunningMetric<>(Metrics.rmse(), 20);
    metric.restore(saved);
    metric.add(new double[] {3}, new double[] {1}, 1);
    return DoubleStream.of(metric.overall(), metric.recent());
  }

  private static DoubleStream firstDrift(DriftDetector detector) {
    DoubleStream before = DoubleStream.of((double) detector.count(), detector.mean());
    int values = 1;
    while (values < 1000 && detector.add(1) != DriftDetector.Change.RISE) {
      values++;
    }
    return join(before, DoubleStream.of(values));
  }

  private static DoubleStream novelty(ChristoffelDetector detector) {
    DoubleStream before = probe(detector::scoreAll);
    detector.learnAll(new double[] {2, 2, 12, 5});
    return join(before, probe(detector::scoreAll), DoubleStream.of(detector.threshold()));
  }

  private static FedArt firstClient(SharedUnits units) {
    FedArt start = FedArt.builder(units).build();
    double[] rows = {1, 2, 9, 7};
    return units.schema().classNames().isEmpty()
        ? start.learn(rows)
        : start.learn(rows, new int[] {0, 1});
  }

  private static DoubleStream codes(FedArt model) {
    return join(
        DoubleStream.of(model.roundCount(), model.codeCount()),
        Arrays.stream(model.weights(0)),
        probe(row -> new double[] {model.predict(row)}));
  }

  private static DoubleStream adapting(ReptileNetwork start) {
    ReptileNetwork adapted = start.adapt(Dataset.of(new float[] {5, 5}, 2, new float[] {9}));
    return probe(row -> new double[] {start.predict(row), adapted.predict(row)});
  }

  private static double[] row(int number) {
    return new double[] {number * 37 % 100 / 10.0, number * 53 % 97 / 10.0};
  }

  private static int label(int number) {
    return row(number)[0] + row(number)[1] / 2 > 7 ? 1 : 0;
  }

  /// Asks at once, since the model may change before the stream is read.
  private static DoubleStream probe(Function<double[], double[]> model) {
    return PROBES.stream().map(model).toList().stream().flatMapToDouble(Arrays::stream);
  }

  private static DoubleStream join(DoubleStream... parts) {
    return Arrays.stream(parts).flatMapToDouble(part -> part);
  }

  private static DoubleStream numbers(String text) {
    return Pattern.compile("[, ]+")
        .splitAsStream(text)
        .filter(word -> !word.isEmpty())
        .mapToDouble(Double::parseDouble);
  }
}
