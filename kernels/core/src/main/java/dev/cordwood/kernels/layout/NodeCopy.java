package dev.cordwood.kernels.layout;

import static dev.cordwood.kernels.layout.LittleEndian.F64;
import static dev.cordwood.kernels.layout.LittleEndian.I32;

import java.lang.foreign.MemorySegment;

/// A run of packed nodes, copied to the heap, under the numbers that they have in the forest.
///
/// Until the JIT has optimised its caller, each read of a segment goes through a dozen methods.
/// Code that passes over the nodes once, in a new JVM, is several times faster on a copy.
public final class NodeCopy {
  /// The heap that one node takes.
  public static final int NODE_BYTES = PackedNode.BYTES + Integer.BYTES + Double.BYTES;

  private final int[] words;
  private final int[] sourceIds;
  private final double[] exactThresholds;
  private boolean hasExactThresholds;
  private int first;
  private int end;

  public NodeCopy(int capacity) {
    this.words = new int[capacity * PackedNode.WORDS];
    this.sourceIds = new int[capacity];
    this.exactThresholds = new double[capacity];
  }

  /// Replaces what it holds by the nodes from `first` to before `limit`, or as many as fit.
  public void load(PackedForest forest, int first, int limit) {
    int count = Math.min(limit - first, sourceIds.length);
    this.first = first;
    this.end = first + count;
    long offset = (long) first * PackedNode.BYTES;
    MemorySegment.copy(forest.nodes(), I32, offset, words, 0, count * PackedNode.WORDS);
    MemorySegment ids = forest.section(Section.SOURCE_IDS);
    MemorySegment.copy(ids, I32, (long) first * Integer.BYTES, sourceIds, 0, count);
    MemorySegment exact = forest.section(Section.THRESHOLDS);
    hasExactThresholds = exact.byteSize() > 0;
    if (hasExactThresholds) {
      MemorySegment.copy(exact, F64, (long) first * Double.BYTES, exactThresholds, 0, count);
    }
  }

  /// One past the last node that it holds.
  public int end() {
    return end;
  }

  public int valueBits(int node) {
    return words[(node - first) * PackedNode.WORDS + PackedNode.VALUE_WORD];
  }

  public float value(int node) {
    return Float.intBitsToFloat(valueBits(node));
  }

  public int link(int node) {
    return words[(node - first) * PackedNode.WORDS + PackedNode.LINK_WORD];
  }

  public int tag(int node) {
    return words[(node - first) * PackedNode.WORDS + PackedNode.TAG_WORD];
  }

  /// As [PackedForest#threshold].
  public double threshold(int node) {
    return hasExactThresholds ? exactThresholds[node - first] : value(node);
  }

  public int sourceId(int node) {
    return sourceIds[node - first];
  }
}
