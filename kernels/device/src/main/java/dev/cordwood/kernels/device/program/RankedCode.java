package dev.cordwood.kernels.device.program;

import dev.cordwood.kernels.layout.PackedForest;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/// The words that the walks over ranks read, and the two tables in which they look up a leaf.
public final class RankedCode {
  private final RankChannels channels;
  private int[] words = {};
  private int[] leafValues = {};
  private int[] leafNodes = {};
  private int wordCount;
  private int leafCount;

  RankedCode(RankChannels channels) {
    this.channels = channels;
  }

  public MemorySegment words() {
    return start(words, wordCount);
  }

  /// The bits of each leaf's value, or the number of its vector.
  public MemorySegment leafValues() {
    return start(leafValues, leafCount);
  }

  /// Each leaf's packed node.
  public MemorySegment leafNodes() {
    return start(leafNodes, leafCount);
  }

  /// Makes room for a tree, as zeros. Its first word is aligned for loads of 8 bytes.
  TreeKernel.Entry reserve(int depth, int treeWords, int treeLeaves) {
    TreeKernel.Entry entry = new TreeKernel.Entry(wordCount, depth, leafCount);
    wordCount += treeWords + treeWords % 2;
    leafCount += treeLeaves;
    words = holding(words, wordCount);
    leafValues = holding(leafValues, leafCount);
    leafNodes = holding(leafNodes, leafCount);
    return entry;
  }

  void setWord(int index, int word) {
    words[index] = word;
  }

  void setTest(int index, ShapedTree tree, int at) {
    words[index] = channels.test(tree, at);
  }

  void setLeaf(int index, ShapedTree tree, int at) {
    boolean isVector = tree.forest.output(tree.number) == PackedForest.ALL_OUTPUTS;
    leafValues[index] = isVector ? tree.link(at) : tree.valueBits(at);
    leafNodes[index] = tree.shape.node(at);
  }

  private static int[] holding(int[] array, int count) {
    return count <= array.length ? array : Arrays.copyOf(array, count + count / 2);
  }

  private static MemorySegment start(int[] array, int count) {
    return MemorySegment.ofArray(array).asSlice(0, (long) count * Integer.BYTES);
  }
}
