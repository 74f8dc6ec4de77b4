package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.incremental.IncrementalTree.Prediction;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A row in a project's store, with what the tree says of it now. Immutable.
public final class StoredRow {
  private final long id;
  private final Chunk chunk;
  private final double[] values;
  private final int label;
  private final float weight;
  private final @Nullable LeafNode leaf;
  private final IncrementalSettings settings;

  StoredRow(long id, Chunk chunk, double[] values, int label, float weight, ProjectState state) {
    this.id = id;
    this.chunk = chunk;
    this.values = values.clone();
    this.label = label;
    this.weight = weight;
    this.leaf = state.trees().isEmpty() ? null : state.trees().answer(values);
    this.settings = state.settings();
  }

  /// Its place among all rows that the project has ever stored, from 1. It never changes.
  public long id() {
    return id;
  }

  /// The chunk that it came in, which is pending or learned.
  public Chunk chunk() {
    return chunk;
  }

  /// A copy of its features, in the codes of the tree's schema. NaN is missing.
  public double[] values() {
    return values.clone();
  }

  /// Its true class, as a place in the schema's class names.
  public int label() {
    return label;
  }

  /// Its sample weight.
  public float weight() {
    return weight;
  }

  /// What [IncrementalTree#predict] gives for it, or nothing before the first update.
  public Optional<Prediction> prediction() {
    return Optional.ofNullable(leaf).map(LeafNode::prediction);
  }

  /// Whether there is a tree, and it gives the row another class.
  public boolean isMisclassified() {
    return leaf != null && leaf.label != label;
  }

  /// Whether its leaf is one that a rebuild would try to replace.
  public boolean isInWeakLeaf() {
    return leaf != null && leaf.isWeak(settings);
  }
}
