package dev.cordwood.data.verify;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.Verification;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.ModelFeatures;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.BatchPredictor;
import dev.cordwood.data.model.RefusedRow;
import dev.cordwood.data.score.ScoreSettings;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Output;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.parts.PartFiles;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Streams one table through a model, and compares the results with some of its columns.
public final class VerifyJob {
  private static final int MAX_BATCH_ROWS = 2048;
  private static final int MAX_BATCH_CELLS = 1 << 20;

  /// Expected values below this many tolerances would agree with almost any small result.
  private static final int MIN_TELLING_SIZE = 100;

  private final Table table;
  private final ScoreSettings settings;
  private final ExpectedColumns expected;
  private final List<Integer> kept;
  private final List<Integer> offsets;
  private final AnyPredictor model;
  private final List<Field> features;

  /// Gives the table's columns their jobs.
  private VerifyJob(Table table, ScoreSettings settings, List<String> expectedNames) {
    this.table = table;
    this.settings = settings;
    this.expected = ExpectedColumns.find(table, expectedNames);
    this.kept = NamedColumns.findAll(table, settings.keep());
    settings.model().checkOffsets(settings.offsets().size(), settings.listener());
    this.offsets = NamedColumns.findEach(table, settings.offsets());
    List<Integer> taken = Stream.concat(kept.stream(), offsets.stream()).toList();
    FeatureMatcher matcher =
        settings
            .matcher()
            .ignore(
                Stream.concat(settings.matcher().ignored().stream(), expected.names().stream())
                    .toArray(String[]::new));
    this.model = settings.model().settledBy(table, matcher, taken, settings.listener());
    this.features = matcher.match(model.features(), table, taken);
    for (Field feature : features) {
      if (expected.columns().contains(feature.column())) {
        throw new SettingException(
            "--expected names '%s', which is one of the model's features"
                .formatted(columnName(feature.column())));
      }
    }
  }

  /// See [dev.cordwood.data.TableScorer#verify(TableSource, List, double)].
  public static Verification run(
      TableSource rows, ScoreSettings settings, List<String> expected, double tolerance) {
    if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new SettingException("the tolerance must be a number from 0 up, not " + tolerance);
    }
    if (expected.isEmpty()) {
      throw new SettingException("--expected needs a column");
    }
    ModelFeatures features = settings.model().features();
    Stream<String> others =
        Stream.of(settings.keep(), settings.offsets(), expected).flatMap(List::stream);
    TableSource source =
        expected.stream().anyMatch(ExpectedColumns::isPattern)
            ? features.expectedIn(rows)
            : settings.matcher().expectedIn(rows, features, others);
    try (Table table = source.open()) {
      return new VerifyJob(table, settings, expected)
          .run(tolerance, rows.file().map(PartFiles::bytesOf).orElse(0L));
    }
  }

  /// `tableBytes` is 0 if it is unknown.
  private Verification run(double tolerance, long tableBytes) {
    try (BatchPredictor predictor = model.start(settings.output(), tableBytes)) {
      AgreementRule comparison = comparison(predictor, tolerance);
      ComparedColumns layout =
          new ComparedColumns(
              features, offsets, expected.columns(), kept, labelled(), predictor.classNames());
      AgreementTally tally = compare(predictor, layout, comparison);
      table.warnings().forEach(settings.listener()::warn);
      requireEvidence(tally, comparison);
      try (Rescorer rescorer = new Rescorer(model, settings.output(), predictor, comparison)) {
        return report(tally, comparison, rescorer);
      }
    }
  }

  private AgreementRule comparison(BatchPredictor predictor, double tolerance) {
    Output output = settings.output().output();
    boolean counts =
        output == Output.LABEL || output == Output.LEAF || !predictor.classNames().isEmpty();
    boolean isBinary =
        model
            .forest()
            .map(forest -> forest.classCount() == 2 && forest.predictsProbabilities())
            .orElseGet(() -> model.classNames().size() == 2 && !counts);
    AgreementRule comparison =
        new AgreementRule(counts ? 0 : tolerance, expected.columns().size(), isBinary);
    List<String> results = predictor.resultNames();
    if (!comparison.fits(output, results.size())) {
      throw new SettingException(
          "--expected needs a column for each of a row's results, which are %d (%s), not %d%s"
              .formatted(
                  results.size(),
                  results.size() == 1
                      ? results.getFirst()
                      : results.getFirst() + " to " + results.getLast(),
                  comparison.expectedCount(),
                  comparison.expectedCount() == 1 && output == Output.PREDICTION
                      ? "; if it holds classes, add --output label"
                      : ""));
    }
    return comparison;
  }

  private List<Integer> labelled() {
    return settings.matcher().categoryCodes() || table.isSparse()
        ? List.of()
        : IntStream.range(0, features.size()).filter(model.features()::hasLabels).boxed().toList();
  }

  private AgreementTally compare(
      BatchPredictor predictor, ComparedColumns layout, AgreementRule comparison) {
    AgreementTally tally = new AgreementTally(layout, comparison);
    List<Field> fields = layout.fields();
    int width = predictor.resultNames().size();
    try {
      table.read(
          fields,
          Math.clamp(MAX_BATCH_CELLS / fields.size(), 1, MAX_BATCH_ROWS),
          settings.threads(),
          batch -> Map.entry(batch, score(batch, predictor, layout)),
          scored -> {
            tally.add(scored.getKey(), scored.getValue(), width);
            settings.listener().progress(tally.rowsRead, table.progress());
          });
    } catch (RefusedRow refused) {
      throw refused.in(table, tally.rowsRead);
    }
    return tally;
  }

  private float[] score(RowBatch batch, BatchPredictor predictor, ComparedColumns layout) {
    int rowCount = batch.rowCount();
    double[] margins = layout.offsetsOf(batch, 0, rowCount);
    for (int each = 0; each < margins.length; each++) {
      if (!Float.isFinite((float) margins[each])) {
        throw new InputException(
            "%s, line %d: the offset must be a finite number"
                .formatted(batch.part().orElse(table.name()), batch.line(each / offsets.size())));
      }
    }
    return predictor.predict(layout.featuresOf(batch, 0, rowCount), rowCount, margins);
  }

  /// A check that could not have failed must not pass in silence.
  private void requireEvidence(AgreementTally tally, AgreementRule comparison) {
    TableListener listener = settings.listener();
    if (tally.rowsRead == tally.blankRows + tally.rowsWithoutResult) {
      throw new InputException(table.name() + " has no rows with a result to verify");
    }
    if (tally.blankRows > 0) {
      listener.warn(
          "%s: left out rows that have neither features nor expected values (%d)"
              .formatted(table.name(), tally.blankRows));
    }
    if (tally.rowsWithoutResult > 0) {
      listener.warn(
          "%s: rows for which neither the table nor the model has a result count as agreeing (%d)"
              .formatted(table.name(), tally.rowsWithoutResult));
    }
    if (tally.differingRows == 0
        && tally.largestExpected < MIN_TELLING_SIZE * comparison.tolerance()) {
      listener.warn(
          "no expected value is beyond %s, so this tolerance shows little; lower it with --tolerance"
              .formatted(Decimals.brief(tally.largestExpected)));
    }
  }

  private Verification report(AgreementTally tally, AgreementRule comparison, Rescorer rescorer) {
    List<SampledRow> worst = tally.worst.highestFirst();
    Map<Long, SampledRow> tested = new TreeMap<>();
    tally.differingSample.highestFirst().forEach(row -> tested.put(row.number, row));
    worst.stream()
        .filter(row -> Arrays.stream(row.expected).noneMatch(Double::isNaN))
        .forEach(row -> tested.put(row.number, row));
    Diagnosis diagnosis =
        new Diagnosis(
            new Subject(model, features.stream().map(Field::column).toList(), rescorer),
            List.copyOf(tested.values()),
            tally.agreeingSample.highestFirst());
    List<Verification.Cause> causes = diagnosis.findCauses();
    return new Verification(
        comparison.tolerance(),
        tally.rowsRead - tally.blankRows,
        tally.differingRows,
        tally.rowsWithoutExpected,
        tally.largestDifference,
        worst.stream().map(row -> difference(row, diagnosis.causeOf(row))).toList(),
        tested.size(),
        causes);
  }

  private Verification.Difference difference(SampledRow row, Optional<Verification.Cause> cause) {
    int column = AgreementRule.worstColumn(row.actual, row.expected);
    return new Verification.Difference(
        row.number,
        row.kept,
        columnName(expected.columns().get(column)),
        row.expected[column],
        row.actual[column],
        cause);
  }

  private String columnName(int column) {
    int at = expected.columns().indexOf(column);
    return column < table.columnNames().size()
        ? table.columnNames().get(column)
        : expected.names().get(at);
  }
}
