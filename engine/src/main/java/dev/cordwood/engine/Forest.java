package dev.cordwood.engine;

import dev.cordwood.engine.fields.FeatureLabels;
import dev.cordwood.engine.fields.FeatureNames;
import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.importer.xgboost.BaseScore;
import dev.cordwood.engine.inspect.Importances;
import dev.cordwood.engine.labels.LabelRule;
import dev.cordwood.engine.model.Amendments;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.scoring.CompiledCounters;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.kernels.layout.Section;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.Cleaner;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/// A tree ensemble, held off-heap. It is immutable and safe to share between threads.
///
/// ```java
/// try (Forest forest = Forest.load(Path.of("model.json"));
///     Scorer scorer = Scorer.builder(forest).build()) {
///   float score = scorer.predictOne(row);
/// }
/// ```
///
/// Closing frees the memory at once, and the forest's scorers then throw [IllegalStateException]. A
/// forest that is never closed is freed after it becomes unreachable.
///
/// The `with` methods supply what a model's file lacks, and [#save] stores it. Each gives a forest
/// that shares this one's memory, so closing either closes both.
public final class Forest implements AutoCloseable {
  static final Cleaner CLEANER = Cleaner.create();

  static {
    ForestAccess.install(new ForestInternals());
  }

  private final Model model;
  private final String name;
  private final int treeCount;
  private final int roundCount;
  private final FeatureNames names;
  private final FeatureLabels labels;
  private final CompiledCounters counters;
  private final Runnable free;

  Forest(Model model, String name) {
    this(model, name, null);
  }

  /// An `owner` holds the model's memory, and is kept reachable.
  private Forest(Model model, String name, @Nullable Forest owner) {
    this.model = model;
    this.name = name;
    this.names = new FeatureNames(model.metadata().features());
    this.labels = new FeatureLabels(model, name);
    this.counters = owner == null ? new CompiledCounters(model.counters()) : owner.counters;
    this.treeCount = model.packed().treeCount();
    this.roundCount = model.packed().roundCount();
    this.free = owner == null ? CLEANER.register(this, model::close)::clean : owner::close;
  }

  /// Loads a model, which may be gzipped, finding its format from its content. A `.cord` file is
  /// mapped rather than copied: while the forest is open, replace that file only by renaming
  /// another over it. `file` may be the folder of an MLflow model; or, with `cordwood-spark-folder`
  /// present, of a saved Spark ML model or pipeline.
  ///
  /// @throws ModelException if the file is no model, is damaged, or cannot be scored exactly
  /// @throws java.io.UncheckedIOException if the file cannot be read
  public static Forest load(Path file) {
    return ForestFiles.read(file.toString(), () -> ModelReader.read(file));
  }

  /// Loads a model from the rest of a stream, which stays open.
  ///
  /// @throws ModelException if the content is no model, is damaged, or cannot be scored exactly
  /// @throws java.io.UncheckedIOException if the stream cannot be read
  public static Forest load(InputStream in) {
    return load(in, ForestFiles.STREAM_NAME);
  }

  /// As [#load(InputStream)]; `name` stands for the stream in messages.
  public static Forest load(InputStream in, String name) {
    return ForestFiles.read(name, () -> ModelReader.read(in));
  }

  /// Loads a model from the bytes of its file.
  ///
  /// @throws ModelException if the content is no model, is damaged, or cannot be scored exactly
  public static Forest load(byte[] content) {
    return load(new ByteArrayInputStream(content), "the model array");
  }

  /// Saves the forest as a `.cord` file, which appears whole or not at all.
  ///
  /// @throws java.io.UncheckedIOException if the file cannot be written
  public void save(Path file) {
    ForestFiles.save(this, file);
  }

  /// Writes the bytes of a `.cord` file to a stream, which stays open.
  ///
  /// @throws java.io.UncheckedIOException if the stream cannot be written
  public void save(OutputStream out) {
    ForestFiles.save(this, out);
  }

  /// Saves the rounds that a scorer uses by default for another library. The file appears whole or
  /// not at all.
  ///
  /// @return a sentence for the user on each kind of row or result that differs in that library
  /// @throws IllegalArgumentException if the format has no way to say what the forest does
  /// @throws java.io.UncheckedIOException if the file cannot be written
  public List<String> export(Path file, ExportFormat format) {
    return ForestFiles.export(this, file, format);
  }

  /// As [#export] for [ExportFormat#XGBOOST], without the warnings.
  public void saveXgboostJson(Path file) {
    export(file, ExportFormat.XGBOOST);
  }

  /// The number of values in a row.
  public int featureCount() {
    return features().count();
  }

  /// The name of each value in a row; empty when the model has none but made-up ones like `f0`.
  public List<String> featureNames() {
    return features().names();
  }

  /// A feature's name; in a model without names, `f0`, `f1` and so on.
  public String featureName(int feature) {
    return features().name(Objects.checkIndex(feature, featureCount()));
  }

  /// A feature's place in a row, by any name that a [Row] takes.
  ///
  /// @throws IllegalArgumentException if the model has no such feature, or several
  public int featureIndex(String featureName) {
    return names.find(featureName);
  }

  /// The category labels that the model stores for a feature, or none. A row holds a label as its
  /// position in this list.
  ///
  /// @throws ModelException if the model has labels that cannot be tied to its features; see
  ///   [#withLabelledColumns]
  public List<String> categories(int feature) {
    Objects.checkIndex(feature, featureCount());
    labels.requireUsable();
    return features().categories().getOrDefault(feature, List.of());
  }

  /// Whether a feature's values stand for labels: ones that the model stores, or any label through
  /// CatBoost's hash.
  ///
  /// @throws ModelException if the model has labels that cannot be tied to its features
  public boolean takesLabels(int feature) {
    return labels.takesLabels(Objects.checkIndex(feature, featureCount()));
  }

  /// How a feature was written in training, if it holds dates, money or percentages.
  public Optional<ValueFormat> valueFormat(int feature) {
    return Optional.ofNullable(
        features().formats().get(Objects.checkIndex(feature, featureCount())));
  }

  /// The value that stands for a label in a row, as the source library finds it.
  ///
  /// For stored labels it is the label's position, or NaN (missing) for one that the model has not
  /// seen; a pipeline that tells those apart gives the position after the last. For CatBoost it is
  /// the label's hash, which only a `double` can hold.
  ///
  /// An exact match wins. Otherwise a number or a truth value finds its other spellings: `70.0`
  /// finds `70`, and `TRUE` finds `true`, or CatBoost's `1`. Padding is part of a label, except in
  /// a model that Cordwood trained.
  ///
  /// @throws IllegalArgumentException if the feature takes no labels
  public double categoryCode(int feature, String label) {
    return labelRule(feature).code(label);
  }

  /// As [#categoryCode], for a label that is known to be text rather than the spelling of a number
  /// or a truth value. That matters to CatBoost's one-hot features, which cannot tell whether `3.0`
  /// was a label of its own beside `3`.
  ///
  /// @throws IllegalArgumentException if the feature takes no labels
  public double categoryCodeOfText(int feature, String label) {
    return labelRule(feature).codeOfText(label);
  }

  /// Whether the model shows that it was not trained on this label. CatBoost lists only the one-hot
  /// labels that its splits need, so its other one-hot labels are neither known nor unseen.
  ///
  /// @throws IllegalArgumentException if the feature takes no labels
  public boolean isUnseenLabel(int feature, String label) {
    LabelRule rule = labelRule(feature);
    return rule.knowsAll() && !rule.knows(label);
  }

  /// The number that marks a missing value besides NaN, such as XGBoost's `missing=-999`; or NaN.
  public double missingValue() {
    return features().missing();
  }

  /// What a feature is when sparse input has no entry for it: NaN for XGBoost, 0 for the others.
  public double absentValue() {
    return features().absentValue();
  }

  /// A row to fill by feature name, with every feature missing.
  public Row newRow() {
    return new Row(new RowStage(this), null);
  }

  /// An empty batch of rows to fill by feature name.
  public NamedRows newRows() {
    return new NamedRows(new RowStage(this));
  }

  /// This forest with a name for each feature, in order. An XGBoost dump or a RankLib model without
  /// names ends at the last feature that it uses, and further names add features after that.
  ///
  /// @throws IllegalArgumentException unless there is one distinct name for each
  public Forest withFeatureNames(List<String> names) {
    return amended(Amendments.featureNames(model.metadata(), names));
  }

  /// This forest with a name for each class, in order.
  ///
  /// @throws IllegalArgumentException unless there is one distinct name for each
  public Forest withClassNames(List<String> names) {
    return amended(Amendments.classNames(model.metadata(), names));
  }

  /// This forest with another [#missingValue]. XGBoost's files from 2.0 on do not store the one
  /// that the model was trained with. NaN takes a stored one away.
  public Forest withMissingValue(double marker) {
    return amended(model.metadata().withFeatures(features().withMissingValue(marker + 0.0)));
  }

  /// This forest with its label lists given to the named features. A LightGBM file has a list for
  /// each column of pandas' category type, but does not say which columns those were.
  ///
  /// @throws IllegalArgumentException if these features cannot own the lists
  public Forest withLabelledColumns(List<String> featureNames) {
    return amended(
        Amendments.labelledColumns(
            model.metadata(), featureNames.stream().map(names::find).toList()));
  }

  /// This XGBoost dump with the `base_score` that it was trained with, which a dump lacks and
  /// cannot be scored without. Its predictions are its margins, unless a search engine's wrapper
  /// names the objective. Several scores make as many outputs, to which the trees add in turn.
  ///
  /// @throws IllegalArgumentException if the forest is not from a dump, or the scores do not suit
  ///   it
  public Forest withBaseScore(double... scores) {
    requireOpen();
    return new Forest(BaseScore.supply(model, Optional.empty(), scores), name, this);
  }

  /// As [#withBaseScore(double...)], with XGBoost's name for the objective, such as
  /// `binary:logistic`. As in XGBoost, the scores are then on the scale of the predictions.
  public Forest withBaseScore(String objective, double... scores) {
    requireOpen();
    return new Forest(BaseScore.supply(model, Optional.of(objective), scores), name, this);
  }

  /// The library that trained the model, with its version where the file gives one.
  public String source() {
    return model.metadata().source();
  }

  /// The source library's name for the objective.
  public String objective() {
    return model.metadata().objective().name();
  }

  /// What the forest predicts.
  public Task task() {
    return model.metadata().task();
  }

  /// The number of classes in a [Task#CLASSIFICATION], and else 0.
  public int classCount() {
    return model.metadata().classCount();
  }

  /// Whether [Output#PREDICTION] gives probabilities. Some classifiers give a class, a logit or
  /// another score.
  public boolean predictsProbabilities() {
    return model.metadata().predictsProbabilities();
  }

  /// The name of each class that [Output#LABEL] numbers; empty when the model stores none.
  public List<String> classNames() {
    return model.metadata().objective().classes();
  }

  /// The off-heap memory that the forest takes, in bytes.
  public long byteSize() {
    return Arrays.stream(Section.values())
        .mapToLong(section -> model.packed().section(section).byteSize())
        .sum();
  }

  /// One tree, counted from 0 across all rounds.
  public Tree tree(int index) {
    requireOpen();
    return new Tree(this, Objects.checkIndex(index, treeCount));
  }

  /// Each feature's importance, over all rounds; empty when the model lacks what it is measured by.
  public Optional<double[]> importance(Importance kind) {
    requireOpen();
    return Importances.of(model, kind);
  }

  /// A new forest of the first `rounds` rounds, which the caller must close.
  public Forest firstRounds(int rounds) {
    requireOpen();
    checkRounds(rounds);
    return new Forest(ModelSurgery.firstRounds(model, rounds), name);
  }

  /// A new forest of all this one's trees and then all of another's, which the caller must close.
  /// Its margins are the sum of both forests' margins, and its objective, names and [#absentValue]
  /// are this one's.
  ///
  /// @throws IllegalArgumentException if the forests differ in features, labels or outputs
  public Forest append(Forest more) {
    requireOpen();
    more.requireOpen();
    return new Forest(ModelSurgery.append(model, more.model), name);
  }

  /// The number of margins for each row: one, or one for each class or target. A pipeline that
  /// computes more after its trees has one for each sum of trees, whatever it predicts.
  public int outputCount() {
    return model.metadata().outputCount();
  }

  /// What each output's margin is before any tree adds to it.
  public double[] baseMargins() {
    requireBaseScore();
    return model.metadata().baseMargins().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /// Whether rows may have [offsets][Matrix#withOffsets], which needs a margin that is the sum of
  /// the trees, as in boosting.
  public boolean takesOffsets() {
    return model.metadata().takesOffsets();
  }

  /// The number of trees in all rounds.
  public int treeCount() {
    return treeCount;
  }

  /// The number of boosting rounds.
  public int roundCount() {
    return roundCount;
  }

  /// The number of rounds that early stopping found best, when the model records it.
  public OptionalInt bestRounds() {
    int best = model.metadata().bestRounds();
    return best == 0 ? OptionalInt.empty() : OptionalInt.of(best);
  }

  /// The share of rows that [Output#INTERVAL] was calibrated to cover; empty without an interval.
  public OptionalDouble intervalCoverage() {
    return model.metadata().interval().stream().mapToDouble(Interval::coverage).findFirst();
  }

  /// The quantiles that the outputs predict, ascending; empty unless Cordwood trained it for
  /// several.
  public List<Double> quantiles() {
    return model.metadata().quantiles();
  }

  /// How Cordwood trained the forest, as a JSON object: settings, data and learning curve. It is
  /// empty for an imported forest, and for one that was cut or joined since.
  public Optional<String> provenance() {
    return Optional.ofNullable(model.metadata().attributes().get(Metadata.PROVENANCE));
  }

  /// Frees the forest's memory. Closing again does nothing.
  @Override
  public void close() {
    free.run();
  }

  @Override
  public String toString() {
    return "Forest[%s, %d trees, %d features]"
        .formatted(model.metadata().source(), treeCount, featureCount());
  }

  Model model() {
    return model;
  }

  String name() {
    return name;
  }

  void requireOpen() {
    if (!model.isOpen()) {
      throw new IllegalStateException("the forest is closed");
    }
  }

  void requireBaseScore() {
    if (model.metadata().lacksBaseScore()) {
      throw ForestAccess.exceptionOf(
          Refusal.unsupported(
              "it is a dump of the trees, which lacks the objective and base score; give them with"
                  + " --base-score and --objective, or Forest.withBaseScore"),
          name);
    }
  }

  int defaultRounds() {
    return bestRounds().orElse(roundCount);
  }

  void checkRounds(int rounds) {
    if (rounds < Math.min(1, roundCount) || rounds > roundCount) {
      throw new IllegalArgumentException(
          "rounds must be from 1 to the model's " + roundCount + ", not " + rounds);
    }
    model.metadata().requireCalibratedFor(rounds, defaultRounds());
  }

  FeatureNames names() {
    return names;
  }

  FeatureLabels labels() {
    return labels;
  }

  CompiledCounters counters() {
    return counters;
  }

  LabelRule labelRule(int feature) {
    return labels.rule(Objects.checkIndex(feature, featureCount()));
  }

  private Forest amended(Metadata metadata) {
    requireOpen();
    return new Forest(model.describedBy(metadata), name, this);
  }

  Features features() {
    return model.metadata().features();
  }
}
