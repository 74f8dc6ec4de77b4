package dev.cordwood.kernels.cpu.walk;

import dev.cordwood.kernels.cpu.rank.CategoryIndex;
import dev.cordwood.kernels.cpu.rank.SplitGroup;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/// Each split of a forest as a slot of a [KeyReader], and an *operand* that is added to its key.
///
/// A numeric split's operand carries out of 32 bits when the key goes right. A categorical split's
/// is where its bits start in [#sets], so that the sum is the place of the category's bit.
final class KeyedSplits {
  /// Bounds the sets at 64 MiB.
  private static final int MAX_SET_BITS = 1 << 29;

  private final PackedForest forest;
  private final List<KeyReader.Numeric> numeric = new ArrayList<>();
  private final List<KeyReader.Categorical> categorical = new ArrayList<>();
  private final BitSet goesRight = new BitSet();

  /// By packed node. An input is an index of the numeric ones or of the categorical.
  private final int[] inputs;

  private final int[] operands;

  /// Bit 0 stays clear, for the nodes that have no set.
  private int setBits = 1;

  private KeyedSplits(PackedForest forest, int nodeCount) {
    this.forest = forest;
    this.inputs = new int[nodeCount];
    this.operands = new int[nodeCount];
  }

  /// The splits of the first `treeCount` trees; empty when their sets would take too much memory.
  static Optional<KeyedSplits> of(PackedForest forest, int treeCount) {
    int nodeCount = treeCount == 0 ? 0 : forest.end(treeCount - 1);
    KeyedSplits splits = new KeyedSplits(forest, nodeCount);
    for (SplitGroup group : SplitGroup.of(forest, nodeCount, node -> true)) {
      if (!group.isCategorical()) {
        splits.addNumeric(group);
      } else if (!splits.tryToAddCategorical(group)) {
        return Optional.empty();
      }
    }
    return Optional.of(splits);
  }

  KeyReader reader() {
    return new KeyReader(numeric, categorical);
  }

  /// For each set, a bit for each category, which is 1 when it goes right. It is empty in a forest
  /// without categorical splits.
  long[] sets() {
    int length = categorical.isEmpty() ? 0 : Math.ceilDiv(setBits, Long.SIZE);
    return Arrays.copyOf(goesRight.toLongArray(), length);
  }

  int slot(int node, KeyReader reader) {
    return has(node, PackedNode.CATEGORICAL)
        ? reader.categoricalSlot(inputs[node])
        : reader.numericSlot(inputs[node], has(node, PackedNode.MISSING_LEFT));
  }

  int operand(int node) {
    return operands[node];
  }

  private void addNumeric(SplitGroup group) {
    double[] thresholds = group.thresholds();
    for (int i = 0; i < thresholds.length; i++) {
      int node = group.splits[i];
      inputs[node] = numeric.size();
      operands[node] =
          ~Keys.ofThreshold(PackedNode.narrow(thresholds[i]), has(node, PackedNode.MISSING_LEFT));
    }
    if (forest.arithmetic().inputs() == Precision.FLOAT32) {
      numeric.add(new KeyReader.Numeric(group.inputColumn, group.zeroIsMissing(), null));
    } else {
      addLayers(group, thresholds);
    }
  }

  /// Makes each of the [FineCuts#layers] an input of its own.
  private void addLayers(SplitGroup group, double[] thresholds) {
    double[] cuts = group.cuts();
    int[] layers = FineCuts.layers(cuts);
    List<DoubleStream.Builder> cutsByLayer =
        Stream.generate(DoubleStream::builder)
            .limit(Arrays.stream(layers).max().orElseThrow() + 1)
            .toList();
    for (int i = 0; i < cuts.length; i++) {
      cutsByLayer.get(layers[i]).add(cuts[i]);
    }
    for (DoubleStream.Builder layer : cutsByLayer) {
      FineCuts fine = new FineCuts(layer.build().toArray());
      numeric.add(new KeyReader.Numeric(group.inputColumn, group.zeroIsMissing(), fine));
    }
    if (cutsByLayer.size() > 1) {
      for (int i = 0; i < thresholds.length; i++) {
        inputs[group.splits[i]] += layers[Arrays.binarySearch(cuts, thresholds[i])];
      }
    }
  }

  private boolean tryToAddCategorical(SplitGroup group) {
    record Question(int set, boolean missingGoesLeft) {}
    CategoryIndex index = new CategoryIndex(forest.arithmetic(), group.members());
    Map<Question, Integer> starts = new HashMap<>();
    for (int node : group.splits) {
      if (index.count() > MAX_SET_BITS - setBits) {
        return false;
      }
      Question question =
          new Question(
              PackedNode.valueBits(forest.nodes(), node), has(node, PackedNode.MISSING_LEFT));
      inputs[node] = categorical.size();
      operands[node] =
          starts.computeIfAbsent(
              question, asked -> addSet(asked.set(), asked.missingGoesLeft(), index));
    }
    categorical.add(new KeyReader.Categorical(group.inputColumn, index));
    return true;
  }

  /// Returns where its bits start.
  private int addSet(int set, boolean missingGoesLeft, CategoryIndex index) {
    int start = setBits;
    setBits += index.count();
    goesRight.set(start, setBits);
    goesRight.set(start + CategoryIndex.MISSING, !missingGoesLeft);
    for (int member = forest.setStart(set); member < forest.setEnd(set); member++) {
      goesRight.clear(start + index.ofCode(forest.setMember(member)));
    }
    return start;
  }

  private boolean has(int node, int flag) {
    return PackedNode.has(PackedNode.tag(forest.nodes(), node), flag);
  }
}
