package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.evaluate.EvaluationSettings;
import dev.cordwood.data.evaluate.TableEvaluation;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.rows.IncompleteRows;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.data.support.OptionalLibrary;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.Checks;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Measures any model's predictions against the targets of a table, as `cordwood evaluate` does.
/// Its memory does not grow with the table, except for a metric of queries. It needs
/// `cordwood-trainer`. It is immutable, and threads may share it.
///
/// ```java
/// Measurements found = TableEvaluator.builder(model).target("churned").build().evaluate(source);
/// double auc = found.metrics().get("auc");
/// ```
///
/// Evaluating throws [dev.cordwood.table.TableException] if the table cannot be read,
/// [InputException] if it does not fit the model or a metric, and [IllegalArgumentException] if a
/// setting does not suit the model.
@SuppressWarnings("exports") // The trainer is optional, so a module that measures requires it.
public final class TableEvaluator {
  private final TableEvaluation evaluation;

  private TableEvaluator(EvaluationSettings settings) {
    this.evaluation = new TableEvaluation(settings);
  }

  /// A builder for a model, which stays its caller's to close. It needs a [Builder#target].
  public static Builder builder(Predictor model) {
    OptionalLibrary.TRAINER.require("measuring a model");
    return new Builder((AnyPredictor) requireNonNull(model));
  }

  /// Reads the table, and measures all rows that the model has a result for.
  public Measurements evaluate(TableSource rows) {
    return evaluation.run(rows, null);
  }

  /// As [#evaluate(TableSource)], and writes each target minus its prediction as CSV to a stream,
  /// which it does not close.
  public Measurements evaluate(TableSource rows, OutputStream residuals) {
    return evaluation.run(rows, requireNonNull(residuals));
  }

  /// The settings of a [TableEvaluator]. A column is given by its name, or by its number from 1.
  public static final class Builder {
    private final AnyPredictor model;
    private final Map<String, Metric<?>> metrics = new LinkedHashMap<>();
    private List<String> targets = List.of();
    private @Nullable String weight;
    private @Nullable String group;
    private List<String> offsets = List.of();
    private ColumnMatcher matcher = ColumnMatcher.standard();
    private @Nullable Double threshold;
    private @Nullable Integer rounds;
    private @Nullable String positive;
    private boolean curves;
    private boolean skipsIncomplete;
    private int threads = Runtime.getRuntime().availableProcessors();
    private TableListener listener = TableListener.logging();

    private Builder(AnyPredictor model) {
      this.model = model;
    }

    /// The column that the model predicts, or several.
    public Builder target(String... columns) {
      this.targets = List.of(columns);
      return this;
    }

    /// The column that says how much each row counts.
    public Builder weight(String column) {
      this.weight = requireNonNull(column);
      return this;
    }

    /// The column of each row's query, for NDCG.
    public Builder group(String column) {
      this.group = requireNonNull(column);
      return this;
    }

    /// The column of each row's base margin, one for each of a forest's outputs.
    public Builder offset(String... columns) {
      this.offsets = List.of(columns);
      return this;
    }

    /// Adds a metric. Without any, those that suit the model are measured.
    public Builder metric(Metric<?> metric) {
      return metric(metric.name(), metric);
    }

    /// Adds a metric under another name than its own.
    public Builder metric(String name, Metric<?> metric) {
      metrics.put(requireNonNull(name), requireNonNull(metric));
      return this;
    }

    /// The probability above which the positive class, or each of several labels, is predicted. It
    /// applies to accuracy, precision, recall, F1 and the confusion matrix. The default is the
    /// model's, or 0.5.
    public Builder threshold(double probability) {
      if (!(probability >= 0 && probability <= 1)) {
        throw new SettingException("the threshold must be from 0 to 1, not " + probability);
      }
      this.threshold = probability;
      return this;
    }

    /// Uses a forest's first rounds. The default is its best iteration, or all.
    public Builder rounds(int rounds) {
      this.rounds = rounds;
      return this;
    }

    /// The class that is measured against all others. The default is the second of two. If a model
    /// of two classes has no names for them, and the target is not 0 and 1, this is taken for the
    /// class whose probability it gives.
    public Builder positive(String className) {
      this.positive = requireNonNull(className);
      return this;
    }

    /// Whether to gather a classifier's [Measurements#curves]. Each takes up to 15 MB.
    public Builder curves(boolean wanted) {
      this.curves = wanted;
      return this;
    }

    /// Whether rows that lack a target, weight or offset are left out, with a warning. By default
    /// they are an error.
    public Builder skipIncomplete(boolean wanted) {
      this.skipsIncomplete = wanted;
      return this;
    }

    /// How columns are matched to the model's features. The default is [ColumnMatcher#standard].
    public Builder matcher(ColumnMatcher matcher) {
      this.matcher = requireNonNull(matcher);
      return this;
    }

    /// How many threads read and score. The default is one for each processor.
    public Builder threads(int threads) {
      this.threads = Checks.threads(threads);
      return this;
    }

    /// Who hears of warnings. The default is [TableListener#logging].
    public Builder listener(TableListener listener) {
      this.listener = requireNonNull(listener);
      return this;
    }

    /// An evaluator with these settings.
    public TableEvaluator build() {
      if (targets.isEmpty()) {
        throw new SettingException("name the target column");
      }
      return new TableEvaluator(
          new EvaluationSettings(
              model,
              new TargetNames(targets, weight, group, null, offsets),
              (FeatureMatcher) matcher,
              new LinkedHashMap<>(metrics),
              threshold,
              rounds,
              positive,
              curves,
              skipsIncomplete ? IncompleteRows.SKIP : IncompleteRows.REFUSE_UNLESS_ASKED,
              threads,
              listener));
    }
  }
}
