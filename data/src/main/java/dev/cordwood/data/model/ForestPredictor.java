package dev.cordwood.data.model;

import static java.util.Objects.requireNonNull;

import dev.cordwood.data.TableListener;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.columns.ForestFeatures;
import dev.cordwood.data.columns.LabelOwners;
import dev.cordwood.data.columns.ModelFeatures;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/// A forest as a `Predictor`.
public final class ForestPredictor implements AnyPredictor {
  private static final Pattern TRAINED_WITH_OFFSETS = Pattern.compile("\"offsets\": ?true");

  private final Forest forest;
  private final boolean owned;
  private final Map<Output, BatchPredictor> started = new ConcurrentHashMap<>();

  /// An `owned` forest is closed with it.
  public ForestPredictor(Forest forest, boolean owned) {
    this.forest = requireNonNull(forest);
    this.owned = owned;
  }

  @Override
  public Optional<Forest> forest() {
    return Optional.of(forest);
  }

  @Override
  public ModelFeatures features() {
    return new ForestFeatures(forest);
  }

  @Override
  public boolean takesMissing() {
    return true;
  }

  @Override
  public List<String> categories(int feature) {
    return forest.categories(feature);
  }

  @Override
  public List<String> classNames() {
    return forest.classNames();
  }

  @Override
  public AnyPredictor settledBy(
      Table table, FeatureMatcher matcher, List<Integer> taken, TableListener listener) {
    return new ForestPredictor(LabelOwners.settle(forest, table, matcher, taken, listener), false);
  }

  @Override
  public void checkOffsets(int count, TableListener listener) {
    if (count == 0) {
      if (forest.provenance().filter(TRAINED_WITH_OFFSETS.asPredicate()).isPresent()) {
        listener.warn(
            "the model was trained with --offset, and is scored without; name the column");
      }
    } else if (!forest.takesOffsets()) {
      throw new SettingException("--offset needs a model whose margin is the sum of its trees");
    } else if (count != forest.outputCount()) {
      throw new SettingException(
          "--offset needs a column for each of the model's %d outputs, not %d"
              .formatted(forest.outputCount(), count));
    }
  }

  @Override
  public BatchPredictor start(OutputSettings settings, long tableBytes) {
    return new ForestOutput(forest, settings, tableBytes, true);
  }

  @Override
  public BatchPredictor startForFewRows(OutputSettings settings) {
    boolean explains =
        settings.output() == Output.SHAP || settings.output() == Output.SHAP_INTERACTIONS;
    return new ForestOutput(forest, settings, 0, explains);
  }

  @Override
  public List<String> resultNames(Output output) {
    return started(output).resultNames();
  }

  @Override
  public float[] predict(double[] rows, int rowCount, Output output) {
    return started(output).predict(rows, rowCount, new double[0]);
  }

  @Override
  public void close() {
    started.values().forEach(BatchPredictor::close);
    if (owned) {
      forest.close();
    }
  }

  private BatchPredictor started(Output output) {
    return started.computeIfAbsent(output, key -> start(OutputSettings.of(output), 0));
  }
}
