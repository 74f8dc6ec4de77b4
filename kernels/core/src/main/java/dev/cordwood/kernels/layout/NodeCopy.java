package dev.cordwood.kernels.layout;

import static dev.cordwood.kernels.layout.LittleEndian.F64;
import static dev.cordwood.kernels.layout.LittleEndian.I32;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// A run of packed nodes, copied to the heap, under the numbers that they have in the forest.
///
/// Until the JIT has optimised its caller, each read of a segment goes through a dozen methods.
/// Code that passes over the nodes once, in a new JVM, is several times faster on a copy.
public final class NodeCopy {
  private final int[] words;
  private final int[] sourceIds;
  private final double[] exactThresholds;

  // Copying to an array would first link a pattern switch in the JDK, which takes 30 ms.
  private final MemorySegment wordsView;
  private final MemorySegment sourceIdsView;
  private final MemorySegment thresholdsView;

  private boolean hasExactThresholds;
  private int first;
  private int end;

  public NodeCopy(int capacity) {
    this.words = new int[capacity * PackedNode.WORDS];
    this.sourceIds = new int[capacity];
    this.exactThresholds = new double[capacity];
    this.wordsView = MemorySegment.ofArray(words);
    this.sourceIdsView = MemorySegment.ofArray(sourceIds);
    this.thresholdsView = MemorySegment.ofArray(exactThresholds);
  }

  /// Replaces what it holds by the nodes from `first` to before `limit`, or as many as fit.
  public void load(PackedForest forest, int first, int limit) {
    int count = Math.min(limit - first, sourceIds.length);
    this.first = first;
    this.end = first + count;
    long wordCount = (long) count * PackedNode.WORDS;
    copy(forest.nodes(), I32, (long) first * PackedNode.WORDS, wordsView, JAVA_INT, wordCount);
    // Kernels need no source ids, so a forest that is made for them alone has none.
    if (forest.count(Section.SOURCE_IDS) > 0) {
      copy(forest.section(Section.SOURCE_IDS), I32, first, sourceIdsView, JAVA_INT, count);
    }
    MemorySegment exact = forest.section(Section.THRESHOLDS);
    hasExactThresholds = exact.byteSize() > 0;
    if (hasExactThresholds) {
      copy(exact, F64, first, thresholdsView, JAVA_DOUBLE, count);
    }
  }

  public void clear() {
    end = 0;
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

  private static void copy(
      MemorySegment from,
      ValueLayout stored,
      long start,
      MemorySegment to,
      ValueLayout own,
      long count) {
    MemorySegment.copy(from, stored, start * stored.byteSize(), to, own, 0, count);
  }
}
