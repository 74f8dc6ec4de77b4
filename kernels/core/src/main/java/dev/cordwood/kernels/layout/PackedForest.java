package dev.cordwood.kernels.layout;

import static dev.cordwood.kernels.layout.LittleEndian.F32;
import static dev.cordwood.kernels.layout.LittleEndian.F64;
import static dev.cordwood.kernels.layout.LittleEndian.I32;

import java.lang.foreign.MemorySegment;
import java.util.Map;

/// Typed reads of a forest's off-heap sections. It does not own the memory: once the owner has
/// closed it, every read throws [IllegalStateException].
public final class PackedForest {
  /// The output of a tree whose leaves hold a value for every output.
  public static final int ALL_OUTPUTS = -1;

  /// The feature of a linear model's constant term.
  public static final int CONSTANT_TERM = -1;

  private static final int TREE_FIELDS = 3;

  private final MemorySegment[] sections = new MemorySegment[Section.values().length];
  private final MemorySegment nodes;
  private final Arithmetic arithmetic;
  private final double[] baseMargins;

  /// Sections that the map lacks are empty.
  public PackedForest(
      Map<Section, MemorySegment> sections, Arithmetic arithmetic, double[] baseMargins) {
    for (Section section : Section.values()) {
      this.sections[slot(section)] = sections.getOrDefault(section, MemorySegment.NULL);
    }
    this.nodes = section(Section.NODES);
    this.arithmetic = arithmetic;
    this.baseMargins = baseMargins.clone();
  }

  public MemorySegment section(Section section) {
    return sections[slot(section)];
  }

  /// The number of entries in a section.
  public int count(Section section) {
    return Math.toIntExact(section(section).byteSize() / section.entryBytes());
  }

  public MemorySegment nodes() {
    return nodes;
  }

  public Arithmetic arithmetic() {
    return arithmetic;
  }

  public int outputCount() {
    return baseMargins.length;
  }

  public double baseMargin(int output) {
    return baseMargins[output];
  }

  public int treeCount() {
    return count(Section.TREES);
  }

  public int root(int tree) {
    return integer(Section.TREES, (long) tree * TREE_FIELDS);
  }

  /// One past the tree's last node.
  public int end(int tree) {
    return tree + 1 < treeCount() ? root(tree + 1) : count(Section.NODES);
  }

  /// The output that the tree adds to, or [#ALL_OUTPUTS].
  public int output(int tree) {
    return integer(Section.TREES, (long) tree * TREE_FIELDS + 1);
  }

  /// The first of the outputs that the tree adds to.
  public int firstOutput(int tree) {
    return Math.max(0, output(tree));
  }

  /// One past the last of the outputs that the tree adds to.
  public int endOutput(int tree) {
    return output(tree) == ALL_OUTPUTS ? outputCount() : output(tree) + 1;
  }

  /// What a leaf that is not linear adds to one of its tree's outputs.
  public float constantValue(int tree, int node, int output) {
    return output(tree) == ALL_OUTPUTS ? vectorValue(node, output) : PackedNode.value(nodes, node);
  }

  public int round(int tree) {
    return integer(Section.TREES, (long) tree * TREE_FIELDS + 2);
  }

  public int roundCount() {
    return treeCount() == 0 ? 0 : round(treeCount() - 1) + 1;
  }

  /// The number of trees in the first `rounds` rounds.
  public int treesIn(int rounds) {
    int trees = treeCount();
    while (trees > 0 && round(trees - 1) >= rounds) {
      trees--;
    }
    return trees;
  }

  public int inputColumn(int feature) {
    return integer(Section.FEATURE_COLUMNS, feature);
  }

  /// The exact threshold of a numeric split: `x <= threshold` goes left.
  public double threshold(int node) {
    MemorySegment exact = section(Section.THRESHOLDS);
    return exact.byteSize() == 0 ? PackedNode.value(nodes, node) : exact.getAtIndex(F64, node);
  }

  public int setStart(int set) {
    return set == 0 ? 0 : setEnd(set - 1);
  }

  public int setEnd(int set) {
    return integer(Section.SET_ENDS, set);
  }

  public double setMember(int index) {
    return section(Section.SET_MEMBERS).getAtIndex(F64, index);
  }

  public int termStart(int linearModel) {
    return linearModel == 0 ? 0 : termEnd(linearModel - 1);
  }

  public int termEnd(int linearModel) {
    return integer(Section.LINEAR_ENDS, linearModel);
  }

  public int termFeature(int term) {
    return integer(Section.LINEAR_FEATURES, term);
  }

  public double termWeight(int term) {
    return section(Section.LINEAR_WEIGHTS).getAtIndex(F64, term);
  }

  /// What a vector leaf adds to one output.
  public float vectorValue(int node, int output) {
    long index = (long) PackedNode.link(nodes, node) * outputCount() + output;
    return section(Section.LEAF_VECTORS).getAtIndex(F32, index);
  }

  public int sourceId(int node) {
    return integer(Section.SOURCE_IDS, node);
  }

  /// NaN when the source did not record covers.
  public float cover(int node) {
    return statistic(Section.COVERS, node);
  }

  /// NaN when the source did not record gains.
  public float gain(int node) {
    return statistic(Section.GAINS, node);
  }

  private float statistic(Section section, int node) {
    return count(section) == 0 ? Float.NaN : section(section).getAtIndex(F32, node);
  }

  private int integer(Section section, long index) {
    return section(section).getAtIndex(I32, index);
  }

  private static int slot(Section section) {
    return section.id() - 1;
  }
}
