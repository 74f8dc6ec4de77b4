package dev.cordwood.engine;

import dev.cordwood.engine.cord.CordWriter;
import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.engine.model.CategoryLabels;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;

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
public final class Forest implements AutoCloseable {
  static final Cleaner CLEANER = Cleaner.create();

  private final Model model;
  private final String name;
  private final int treeCount;
  private final int roundCount;
  private final Map<Integer, CategoryLabels> labels = new ConcurrentHashMap<>();
  private final Cleaner.Cleanable cleanup;

  Forest(Model model, String name) {
    this.model = model;
    this.name = name;
    this.treeCount = model.packed().treeCount();
    this.roundCount = model.packed().roundCount();
    this.cleanup = CLEANER.register(this, model::close);
  }

  /// Loads a model, finding its format from its content. A `.cord` file is mapped rather than
  /// copied: while the forest is open, replace that file only by renaming another over it.
  ///
  /// @throws ModelException if the file is no model, is damaged, or cannot be scored exactly
  /// @throws UncheckedIOException if the file cannot be read
  public static Forest load(Path file) {
    try {
      return new Forest(ModelReader.read(file), file.toString());
    } catch (Refusal refusal) {
      throw new ModelException(refusal.reason(), refusal.describe(file.toString()), refusal);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }

  /// Saves the forest as a `.cord` file, which appears whole or not at all.
  ///
  /// @throws UncheckedIOException if the file cannot be written
  public void save(Path file) {
    requireOpen();
    try (AtomicFile out = new AtomicFile(file)) {
      CordWriter.write(model, out.stream());
      out.commit();
    } catch (IOException failure) {
      throw IoFailures.cannot("write", file, failure);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /// The number of values in a row.
  public int featureCount() {
    return features().count();
  }

  /// The name of each value in a row; empty when the model has none but made-up ones like `f0`.
  public List<String> featureNames() {
    return features().names();
  }

  /// The category labels that the model stores for a feature, or none. A row holds a label as its
  /// position in this list.
  ///
  /// @throws ModelException if the model has labels that cannot be tied to its features
  public List<String> categories(int feature) {
    Objects.checkIndex(feature, featureCount());
    if (!features().labelProblem().isEmpty()) {
      throw new ModelException(
          ModelException.Reason.UNSUPPORTED,
          name + ": its category labels cannot be used, as " + features().labelProblem(),
          null);
    }
    return features().categories().getOrDefault(feature, List.of());
  }

  /// The value that stands for a label in a row: its code, or NaN (missing) for a label that the
  /// model has not seen. Among labels that are all numbers, or all truth values, spelling does not
  /// matter: `70` finds `70.0` and `TRUE` finds `true`.
  ///
  /// @throws IllegalArgumentException if the model stores no labels for the feature
  public float categoryCode(int feature, String label) {
    CategoryLabels known = labels.get(feature);
    if (known == null) {
      if (categories(feature).isEmpty()) {
        throw new IllegalArgumentException("the model stores no labels for feature " + feature);
      }
      known = labels.computeIfAbsent(feature, _ -> new CategoryLabels(categories(feature)));
    }
    int code = known.code(label);
    return code < 0 ? Float.NaN : (float) code;
  }

  /// The number of margins for each row: one, or one for each class or target.
  public int outputCount() {
    return model.metadata().outputCount();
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

  /// Frees the forest's memory. Closing again does nothing.
  @Override
  public void close() {
    cleanup.clean();
  }

  @Override
  public String toString() {
    return "Forest[%s, %d trees, %d features]"
        .formatted(model.metadata().source(), treeCount, featureCount());
  }

  Model model() {
    return model;
  }

  void requireOpen() {
    if (!model.isOpen()) {
      throw new IllegalStateException("the forest is closed");
    }
  }

  private Features features() {
    return model.metadata().features();
  }
}
