package dev.cordwood.kernels.layout;

/// The arrays of a forest. The numbers are stored in `.cord` files and never change.
public enum Section {
  /// UTF-8 JSON: all that is not an array.
  METADATA(1, 1),
  /// For each tree, three i32: root node, output (-1 for vector leaves) and round.
  TREES(2, 12),
  /// The packed nodes, tree after tree.
  NODES(3, PackedNode.BYTES),
  /// i32: the input column of each feature in use.
  FEATURE_COLUMNS(4, 4),
  /// f64 for each node: the exact threshold. Empty when the nodes hold every threshold exactly.
  THRESHOLDS(5, 8),
  /// i32 for each category set: where its members end.
  SET_ENDS(6, 4),
  /// f64: the members of all sets, ascending within each.
  SET_MEMBERS(7, 8),
  /// f32: one value for each output, for each vector leaf.
  LEAF_VECTORS(8, 4),
  /// i32 for each linear model: where its terms end.
  LINEAR_ENDS(9, 4),
  /// i32 for each term: its feature, or -1 for the constant.
  LINEAR_FEATURES(10, 4),
  /// f64 for each term: its weight.
  LINEAR_WEIGHTS(11, 8),
  /// i32 for each node: its number in the source library.
  SOURCE_IDS(12, 4),
  /// f32 for each node: the training weight that reached it. Empty when unknown.
  COVERS(13, 4),
  /// f32 for each node: the gain of its split. Empty when unknown.
  GAINS(14, 4),
  /// The tables of features that are looked up from a row's labels. The engine knows their layout.
  COUNTERS(15, 4);

  private final int id;
  private final int entryBytes;

  Section(int id, int entryBytes) {
    this.id = id;
    this.entryBytes = entryBytes;
  }

  public int id() {
    return id;
  }

  public int entryBytes() {
    return entryBytes;
  }
}
