package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.layout.Thresholds;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.nio.DoubleBuffer;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/// Packs trees into a [Model]. Every importer and trainer goes through here, so none of them knows
/// the layout, and all get the same checks.
public final class ForestBuilder implements TreeSink {
  private static final int ALIGNMENT = 64;

  private final Metadata metadata;
  private final int columns;
  private final Map<Section, SectionBuffer> buffers = new EnumMap<>(Section.class);
  private final Map<Integer, Integer> featureByColumn = new HashMap<>();
  private final Map<DoubleBuffer, Integer> setByMembers = new HashMap<>();
  private final SectionBuffer nodeWords = buffer(Section.NODES);
  private final SectionBuffer sourceIds = buffer(Section.SOURCE_IDS);
  private final SectionBuffer covers = buffer(Section.COVERS);
  private final SectionBuffer gains = buffer(Section.GAINS);

  /// Per-node sections that say something that the nodes do not.
  private final Set<Section> informative = EnumSet.noneOf(Section.class);

  public ForestBuilder(Metadata metadata) {
    this(metadata, Counters.NONE);
  }

  /// Trees read the counters, or a pipeline's derived values, as the columns after a row's own.
  public ForestBuilder(Metadata metadata, Counters counters) {
    this(metadata, Model.columnCount(metadata, counters));
    counters.write(buffer(Section.COUNTERS));
  }

  private ForestBuilder(Metadata metadata, int columns) {
    this.metadata = metadata;
    this.columns = columns;
  }

  /// For a pipeline whose stages are known only to [#build(Metadata)], after its trees.
  public static ForestBuilder withDerivedColumns(Metadata metadata) {
    return new ForestBuilder(metadata, Integer.MAX_VALUE);
  }

  @Override
  public void addTree(int output, int round, int idCount, int root, IntFunction<Node> nodes) {
    int tree = count(Section.TREES);
    try {
      List<TreeLayout.Slot> slots = new TreeLayout(idCount, root, nodes).slots();
      Limits.check((long) count(Section.NODES) + slots.size(), Limits.MAX_NODES, "nodes");
      buffer(Section.TREES).addInt(count(Section.NODES));
      buffer(Section.TREES).addInt(output);
      buffer(Section.TREES).addInt(round);
      for (TreeLayout.Slot slot : slots) {
        add(slot, output == PackedForest.ALL_OUTPUTS);
      }
    } catch (Refusal refusal) {
      throw refusal.in("tree " + tree);
    }
  }

  /// Copies the trees into one off-heap segment and validates them.
  public Model build() {
    return build(metadata);
  }

  /// As [#build()], under metadata that has the same arithmetic and outputs as at first.
  @SuppressWarnings("MustBeClosedChecker") // The model takes over the arena.
  public Model build(Metadata complete) {
    for (Section optional : List.of(Section.THRESHOLDS, Section.COVERS, Section.GAINS)) {
      if (!informative.contains(optional)) {
        buffers.remove(optional);
      }
    }
    Arena arena = Arena.ofShared();
    try {
      long bytes = 0;
      for (SectionBuffer buffer : buffers.values()) {
        bytes += buffer.byteSize() + ALIGNMENT;
      }
      SegmentAllocator slices = SegmentAllocator.slicingAllocator(arena.allocate(bytes, ALIGNMENT));
      Map<Section, MemorySegment> sections = new EnumMap<>(Section.class);
      buffers.forEach(
          (section, buffer) -> {
            MemorySegment slice = slices.allocate(buffer.byteSize(), ALIGNMENT);
            buffer.copyTo(slice);
            sections.put(section, slice.asReadOnly());
          });
      return new Model(complete, sections, arena);
    } catch (RuntimeException | Error failure) {
      arena.close();
      throw failure;
    }
  }

  private void add(TreeLayout.Slot slot, boolean vectorTree) {
    Node node = slot.node;
    double threshold = 0;
    if (slot.continues) {
      addNode(0, slot.link, PackedNode.CONTINUATION);
    } else if (node.body() instanceof Node.NumericSplit split) {
      float narrowed = PackedNode.narrow(split.threshold());
      // A float32 input cannot tell a threshold from its narrowed form.
      threshold =
          metadata.arithmetic().inputs() == Precision.FLOAT32 ? narrowed : split.threshold();
      noteIf(threshold != narrowed, Section.THRESHOLDS);
      int flags = split.zeroIsMissing() ? PackedNode.ZERO_IS_MISSING : 0;
      addNode(Float.floatToRawIntBits(narrowed), slot.link, splitTag(split, flags));
    } else if (node.body() instanceof Node.CategorySplit split) {
      addNode(setOf(split.members()), slot.link, splitTag(split, PackedNode.CATEGORICAL));
    } else {
      addLeaf(node.body(), vectorTree);
    }
    if (metadata.arithmetic().inputs() == Precision.FLOAT64) {
      buffer(Section.THRESHOLDS).addDouble(threshold);
    }
    sourceIds.addInt(node.sourceId());
    covers.addFloat(node.cover());
    gains.addFloat(node.gain());
    noteIf(!Float.isNaN(node.cover()), Section.COVERS);
    noteIf(node.body() instanceof Node.Split && !Float.isNaN(node.gain()), Section.GAINS);
  }

  private void addLeaf(Node.Body body, boolean vectorTree) {
    int outputs = metadata.outputCount();
    // A pattern switch would cost a new JVM tens of milliseconds to link.
    if (!vectorTree && body instanceof Node.Leaf leaf) {
      addNode(Float.floatToRawIntBits(leaf.value()), 0, PackedNode.LEAF);
    } else if (!vectorTree && body instanceof Node.LinearLeaf leaf) {
      addLinearLeaf(leaf);
    } else if (vectorTree
        && body instanceof Node.VectorLeaf leaf
        && leaf.values().length == outputs) {
      addNode(0, count(Section.LEAF_VECTORS) / outputs, PackedNode.LEAF);
      for (float value : leaf.values()) {
        buffer(Section.LEAF_VECTORS).addFloat(value);
      }
    } else {
      throw Refusal.damaged("a leaf does not have one value for each of its outputs");
    }
  }

  private void addLinearLeaf(Node.LinearLeaf leaf) {
    int model = count(Section.LINEAR_ENDS);
    addNode(Float.floatToRawIntBits(leaf.fallback()), model, PackedNode.LEAF | PackedNode.LINEAR);
    buffer(Section.LINEAR_FEATURES).addInt(PackedForest.CONSTANT_TERM);
    buffer(Section.LINEAR_WEIGHTS).addDouble(leaf.constant());
    for (int term = 0; term < leaf.columns().length; term++) {
      buffer(Section.LINEAR_FEATURES).addInt(featureOf(leaf.columns()[term]));
      buffer(Section.LINEAR_WEIGHTS).addDouble(leaf.weights()[term]);
    }
    buffer(Section.LINEAR_ENDS).addInt(count(Section.LINEAR_FEATURES));
  }

  private void addNode(int valueBits, int link, int tag) {
    for (int word : PackedNode.words(valueBits, link, tag)) {
      nodeWords.addInt(word);
    }
  }

  private int splitTag(Node.Split split, int flags) {
    int side = split.missingGoesLeft() ? PackedNode.MISSING_LEFT : 0;
    return PackedNode.splitTag(featureOf(split.column()), flags | side);
  }

  /// Features are numbered in order of first use, so that a wide, sparse model fits the node.
  private int featureOf(int column) {
    Integer known = featureByColumn.get(column);
    if (known != null) {
      return known;
    }

    if (column < 0 || column >= columns) {
      throw Refusal.damaged("feature " + column + " is out of range for " + columns + " features");
    }
    int feature = featureByColumn.size();
    Limits.check(feature + 1L, PackedNode.MAX_FEATURES, "features in use");
    featureByColumn.put(column, feature);
    buffer(Section.FEATURE_COLUMNS).addInt(column);
    return feature;
  }

  private int setOf(double[] members) {
    double[] codes = new double[members.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = members[i] + 0.0; // One value for both zeros.
    }
    double[] sorted = Thresholds.sortedDistinct(codes);
    return setByMembers.computeIfAbsent(
        DoubleBuffer.wrap(sorted),
        key -> {
          SectionBuffer all = buffer(Section.SET_MEMBERS);
          for (double member : sorted) {
            all.addDouble(member);
          }
          buffer(Section.SET_ENDS).addInt(count(Section.SET_MEMBERS));
          return count(Section.SET_ENDS) - 1;
        });
  }

  private void noteIf(boolean condition, Section section) {
    if (condition) {
      informative.add(section);
    }
  }

  private SectionBuffer buffer(Section section) {
    return buffers.computeIfAbsent(section, key -> new SectionBuffer());
  }

  private int count(Section section) {
    return (int) (buffer(section).byteSize() / section.entryBytes());
  }
}
