package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Packs trees of up to 65,535 nodes each, in the order of their numbers and without checks. Each
/// input column is the feature of the same number.
final class TreePacker {
  private final Map<Section, ByteArrayOutputStream> sections = new EnumMap<>(Section.class);

  /// The nodes of one level of a symmetric tree must share their set.
  private final Map<Condition, Integer> sets = new HashMap<>();

  private final Arithmetic arithmetic;

  private TreePacker(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  static PackedForest pack(int width, Arithmetic arithmetic, double[] bases, List<TestTree> trees) {
    TreePacker packer = new TreePacker(arithmetic);
    packer.ints(Section.FEATURE_COLUMNS, IntStream.range(0, width).toArray());
    for (TestTree tree : trees) {
      packer.ints(Section.TREES, packer.count(Section.NODES), tree.output(), tree.round());
      for (Node node : tree.nodes()) {
        packer.ints(Section.COVERS, Float.floatToRawIntBits(node.cover()));
        switch (node) {
          case Split split -> packer.add(split);
          case Leaf leaf -> packer.add(leaf, tree.output() == TestTree.ALL_OUTPUTS);
        }
      }
    }
    Map<Section, MemorySegment> memory = new EnumMap<>(Section.class);
    packer.sections.forEach(
        (section, bytes) ->
            memory.put(
                section,
                Arena.ofAuto()
                    .allocate(bytes.size(), Long.BYTES)
                    .copyFrom(MemorySegment.ofArray(bytes.toByteArray()))));
    return new PackedForest(memory, arithmetic, bases);
  }

  private void add(Split split) {
    Condition test = split.condition();
    int flags = test.missingGoesLeft() ? PackedNode.MISSING_LEFT : 0;
    int value = Float.floatToRawIntBits(PackedNode.narrow(test.threshold()));
    if (test.members() != null) {
      flags |= PackedNode.CATEGORICAL;
      value = sets.computeIfAbsent(test, key -> addSet(test.members()));
    } else if (test.zeroIsMissing()) {
      flags |= PackedNode.ZERO_IS_MISSING;
    }
    addNode(
        value,
        PackedNode.children(split.left(), split.right()),
        PackedNode.splitTag(test.column(), flags),
        test.threshold());
  }

  private void add(Leaf leaf, boolean isVector) {
    int value = Float.floatToRawIntBits(leaf.values()[0]);
    if (isVector) {
      addNode(0, count(Section.LEAF_VECTORS) / leaf.values().length, PackedNode.LEAF, 0);
      for (float each : leaf.values()) {
        ints(Section.LEAF_VECTORS, Float.floatToRawIntBits(each));
      }
    } else if (leaf.linear() != null) {
      addNode(value, count(Section.LINEAR_ENDS), PackedNode.LEAF | PackedNode.LINEAR, 0);
      ints(Section.LINEAR_FEATURES, PackedForest.CONSTANT_TERM);
      ints(Section.LINEAR_FEATURES, leaf.linear().columns());
      doubles(Section.LINEAR_WEIGHTS, leaf.linear().constant());
      doubles(Section.LINEAR_WEIGHTS, leaf.linear().weights());
      ints(Section.LINEAR_ENDS, count(Section.LINEAR_FEATURES));
    } else {
      addNode(value, 0, PackedNode.LEAF, 0);
    }
  }

  private int addSet(double[] members) {
    doubles(Section.SET_MEMBERS, Arrays.stream(members).sorted().distinct().toArray());
    ints(Section.SET_ENDS, count(Section.SET_MEMBERS));
    return count(Section.SET_ENDS) - 1;
  }

  private void addNode(int value, int link, int tag, double threshold) {
    ints(Section.NODES, value, link, tag);
    if (arithmetic.inputs() == Precision.FLOAT64) {
      doubles(Section.THRESHOLDS, threshold);
    }
  }

  private void doubles(Section section, double... values) {
    for (double value : values) {
      long bits = Double.doubleToRawLongBits(value);
      ints(section, (int) bits, (int) (bits >>> Integer.SIZE));
    }
  }

  private void ints(Section section, int... values) {
    for (int value : values) {
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        bytes(section).write(value >>> shift);
      }
    }
  }

  private int count(Section section) {
    return bytes(section).size() / section.entryBytes();
  }

  private ByteArrayOutputStream bytes(Section section) {
    return sections.computeIfAbsent(section, key -> new ByteArrayOutputStream());
  }
}
