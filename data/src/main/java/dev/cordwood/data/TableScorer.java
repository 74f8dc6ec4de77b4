package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.model.OutputSettings;
import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ScoreJob;
import dev.cordwood.data.score.ScoreSettings;
import dev.cordwood.data.support.OutputFailure;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.data.verify.VerifyJob;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.Table;
import dev.cordwood.table.parts.PartFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Scores each row of a table with any model, and writes the results as CSV, Parquet or JSON Lines,
/// as `cordwood score` does. Its memory does not grow with the table. It is immutable, and threads
/// may share it.
///
/// ```java
/// try (Predictor model = Predictor.load(Path.of("churn.json"))) {
///   TableScorer scorer = TableScorer.builder(model).keep("customer").build();
///   scorer.score(TableSource.of(Path.of("customers.parquet")), Path.of("scores.parquet"));
/// }
/// ```
///
/// Scoring throws [dev.cordwood.table.TableException] if the table cannot be read, [InputException]
/// if it does not fit the model, [IllegalArgumentException] if a setting does not, and
/// [java.io.UncheckedIOException] if the results cannot be written.
public final class TableScorer {
  /// How results are written. Later releases may add formats.
  public enum Format {
    /// UTF-8, with a header.
    CSV,
    /// Compressed with Snappy, with results as floats.
    PARQUET,
    /// JSON Lines: an object for each row, in UTF-8.
    JSONL
  }

  private final ScoreSettings settings;

  private TableScorer(ScoreSettings settings) {
    this.settings = settings;
  }

  /// A builder for a model, which stays its caller's to close.
  public static Builder builder(Predictor model) {
    return new Builder((AnyPredictor) requireNonNull(model));
  }

  /// Writes the results to a file, which appears whole or not at all. It is Parquet if its name
  /// ends in `.parquet`, JSON Lines for `.jsonl` or `.ndjson`, and otherwise CSV. Text is gzipped
  /// if the name ends in `.gz`.
  ///
  /// @return the number of rows
  public long score(TableSource rows, Path results) {
    if (rows.file().filter(input -> OutputFile.wouldReplace(results, input)).isPresent()) {
      throw new SettingException("the output would replace the input " + rows.name());
    }
    rows.file().ifPresent(input -> OutputFile.requireNoPartOf(input, results));
    ResultLayout.doubtAbout(results).ifPresent(settings.listener()::warn);
    try (OutputFile file = new OutputFile(results)) {
      long rowCount = score(rows, file.stream(), ResultLayout.formatOf(results));
      file.commit();
      return rowCount;
    } catch (IOException failure) {
      throw IoFailures.cannot("write", results, failure);
    } catch (OutputFailure failure) {
      throw IoFailures.cannot("write", results, requireNonNull(failure.getCause()));
    }
  }

  /// Writes the results to a stream, which it flushes but does not close.
  ///
  /// @return the number of rows
  public long score(TableSource rows, OutputStream results, Format format) {
    try (Table table = settings.source(rows).open()) {
      long tableBytes = rows.file().map(PartFiles::bytesOf).orElse(0L);
      return new ScoreJob(table, settings, format).run(tableBytes, results);
    }
  }

  /// As [#verify(TableSource, List, double)], with [Verification#DEFAULT_TOLERANCE].
  public Verification verify(TableSource rows, List<String> expected) {
    return verify(rows, expected, Verification.DEFAULT_TOLERANCE);
  }

  /// Compares each row's results with the values that the model's own library gave, and tests
  /// likely causes on the rows that differ, as `cordwood verify` does. It writes nothing, and uses
  /// no [Builder#novelty] detector. Labels and leaves must be equal, whatever the tolerance.
  ///
  /// @param expected a column for each result, or `prefix*` for all that start so. With two classes
  ///   they may hold both probabilities or only the second's. They are never taken for features.
  /// @throws InputException if the table has no rows
  public Verification verify(TableSource rows, List<String> expected, double tolerance) {
    return VerifyJob.run(rows, settings, expected, tolerance);
  }

  /// The settings of a [TableScorer]. A column is given by its name, or by its number from 1.
  public static final class Builder {
    private final AnyPredictor model;
    private Output output = Output.PREDICTION;
    private @Nullable Double threshold;
    private @Nullable Integer rounds;
    private Device device = Device.AUTO;
    private ColumnMatcher matcher = ColumnMatcher.standard();
    private List<String> keep = List.of();
    private boolean keepsTypes;
    private List<String> offsets = List.of();
    private @Nullable Path detector;
    private int threads = Runtime.getRuntime().availableProcessors();
    private TableListener listener = TableListener.logging();

    private Builder(AnyPredictor model) {
      this.model = model;
    }

    /// What to write for each row. The default is [Output#PREDICTION]. A label is written as the
    /// name of its class, if that has one.
    public Builder output(Output output) {
      this.output = requireNonNull(output);
      return this;
    }

    /// With two classes, the label is 1 above this probability. The default is the model's, or 0.5.
    public Builder threshold(double probability) {
      this.threshold = probability;
      return this;
    }

    /// Uses a forest's first rounds. The default is its best iteration, or all.
    public Builder rounds(int rounds) {
      this.rounds = rounds;
      return this;
    }

    /// Where a forest is scored. The default, [Device#AUTO], looks for a GPU only for a large file.
    public Builder device(Device device) {
      this.device = requireNonNull(device);
      return this;
    }

    /// How columns are matched to the model's features. The default is [ColumnMatcher#standard].
    public Builder matcher(ColumnMatcher matcher) {
      this.matcher = requireNonNull(matcher);
      return this;
    }

    /// The columns to copy in front of the results, such as an id.
    public Builder keep(String... columns) {
      this.keep = List.of(columns);
      return this;
    }

    /// Whether columns that are kept from Parquet have the same types in Parquet results, such as
    /// timestamps, decimals and lists. By default integers have 64 bits, bytes stay bytes, and all
    /// else is text.
    public Builder keepTypes(boolean wanted) {
      this.keepsTypes = wanted;
      return this;
    }

    /// The column of each row's base margin, one for each of a forest's outputs; see
    /// [dev.cordwood.engine.Matrix#withOffsets].
    public Builder offset(String... columns) {
      this.offsets = List.of(columns);
      return this;
    }

    /// Adds a last column, `novelty`, with each row's score by a saved outlier detector. It needs
    /// `cordwood-learners`.
    public Builder novelty(Path detector) {
      this.detector = requireNonNull(detector);
      return this;
    }

    /// How many threads read and score. The default is one for each processor.
    public Builder threads(int threads) {
      if (threads < 1) {
        throw new IllegalArgumentException("threads must be at least 1, not " + threads);
      }
      this.threads = threads;
      return this;
    }

    /// Who hears of warnings and progress. The default is [TableListener#logging].
    public Builder listener(TableListener listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// A scorer with these settings.
    public TableScorer build() {
      return new TableScorer(
          new ScoreSettings(
              model,
              new OutputSettings(output, threshold, rounds, device),
              (FeatureMatcher) matcher,
              keep,
              keepsTypes,
              offsets,
              detector,
              threads,
              listener));
    }
  }
}
