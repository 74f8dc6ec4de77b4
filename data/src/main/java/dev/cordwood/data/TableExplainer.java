package dev.cordwood.data;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.explain.Dependence;
import dev.cordwood.data.explain.SampledRows;
import dev.cordwood.data.explain.ShapSurvey;
import dev.cordwood.data.support.OptionalLibrary;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.support.Checks;
import java.util.OptionalInt;

/// Shows how a forest uses its features on a table's rows, as `cordwood explain` does. It holds a
/// random sample of the rows, so its memory does not grow with the table, and the same table gives
/// the same answers. It needs `cordwood-trainer`. It is immutable, and threads may share it.
///
/// ```java
/// TableExplainer explainer = TableExplainer.builder(forest, source).build();
/// String svg = Charts.shapSummary(explainer.shapSummary());
/// ```
public final class TableExplainer {
  private final SampledRows sample;
  private final int threads;

  private TableExplainer(SampledRows sample, int threads) {
    this.sample = sample;
    this.threads = threads;
  }

  /// A builder for a forest, which must stay open while the explainer is used.
  public static Builder builder(Forest forest, TableSource rows) {
    OptionalLibrary.TRAINER.require("explaining a table");
    return new Builder(requireNonNull(forest), requireNonNull(rows));
  }

  /// The SHAP values of all margins, or of the second class's if there are two classes.
  ///
  /// @throws IllegalArgumentException if the forest has no SHAP values
  public ShapSummary shapSummary() {
    return new ShapSurvey(sample, threads).ofAll();
  }

  /// The SHAP values of one margin, which is one of the [ShapSummary#outputNames] of
  /// [#shapSummary()].
  public ShapSummary shapSummary(String output) {
    return new ShapSurvey(sample, threads).ofOne(output);
  }

  /// The mean prediction as a feature goes through the values that the rows have. Of more than 50
  /// numbers or dates, those are 50 quantiles from 1% to 99%; of categories, the 30 most frequent.
  /// A classifier's predictions are its probabilities.
  ///
  /// @param feature its name, or its number from 1
  /// @throws IllegalArgumentException if the forest has no such feature
  public PartialDependence partialDependence(String feature) {
    return Dependence.of(sample, sample.featureIndex(feature), threads);
  }

  /// The settings of a [TableExplainer].
  public static final class Builder {
    private final Forest forest;
    private final TableSource rows;
    private OptionalInt sampleRows = OptionalInt.empty();
    private ColumnMatcher matcher = ColumnMatcher.standard();
    private int threads = Runtime.getRuntime().availableProcessors();
    private TableListener listener = TableListener.logging();

    private Builder(Forest forest, TableSource rows) {
      this.forest = forest;
      this.rows = rows;
    }

    /// The most rows to explain. The default is 2,000, or as many dense ones as 32 MB hold.
    public Builder sampleRows(int rowCount) {
      this.sampleRows = OptionalInt.of(Checks.atLeast("the sample", rowCount, 1));
      return this;
    }

    /// How columns are matched to the forest's features. The default is [ColumnMatcher#standard].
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

    /// Reads the table, once.
    ///
    /// @throws dev.cordwood.table.TableException if it cannot be read
    /// @throws InputException if it has no rows, or does not fit the forest
    public TableExplainer build() {
      return new TableExplainer(
          SampledRows.read(forest, rows, (FeatureMatcher) matcher, sampleRows, threads, listener),
          threads);
    }
  }
}
