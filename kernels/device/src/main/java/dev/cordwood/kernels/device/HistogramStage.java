package dev.cordwood.kernels.device;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.driver.DeviceMemory;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// The host side of `histogram.c`. The histograms of a tree's nodes stay on the device, as far as
/// they fit, so that a larger child's is its parent's less the smaller child's.
final class HistogramStage {
  /// Kept histograms take at most this fraction of the device.
  private static final int MEMORY_DIVISOR = 8;

  private static final int BYTE_FIELDS = 3;
  private static final int WORD_FIELDS = 1 + Integer.BYTES * BYTE_FIELDS;

  private final DeviceArena arena;
  private final ResidentRows rows;
  private final int length;
  private final boolean byEra;
  private final DeviceMemory eras;
  private final DeviceMemory words;
  private final Map<Integer, DeviceMemory> kept = new HashMap<>();
  private final Deque<DeviceMemory> spare = new ArrayDeque<>();

  /// Takes a histogram that there is no room to keep.
  private final DeviceMemory passing;

  private DeviceMemory latest;
  private BitSet features = new BitSet();
  private int wordCount;
  private int output;
  private FixedPoint scale = new FixedPoint(1, 1);

  HistogramStage(DeviceArena arena, ResidentRows rows, TrainingRows given) {
    this.arena = arena;
    this.rows = rows;
    this.length = Histograms.length(rows.layout, given.eraCount());
    this.byEra = given.eras().length > 0;
    this.eras = arena.copyOf(MemorySegment.ofArray(given.eras()));
    this.words = arena.allocate((long) rows.layout.rowBytes() * WORD_FIELDS);
    this.passing = arena.allocate(bytes());
    this.latest = passing;
  }

  void beginTree(int treeOutput, FixedPoint treeScale, BitSet treeFeatures) {
    output = treeOutput;
    scale = treeScale;
    spare.addAll(kept.values());
    kept.clear();
    if (!features.equals(treeFeatures)) {
      int[] table = wordTable(rows.layout, treeFeatures);
      arena.write(MemorySegment.ofArray(table), words, 0);
      wordCount = table.length / WORD_FIELDS;
      features = (BitSet) treeFeatures.clone();
    }
  }

  void build(int node, RowRange range, long[] into) {
    latest = roomFor(node);
    arena.zero(latest, bytes());
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                rows.bins,
                rows.layout.rowBytes() / Integer.BYTES,
                words,
                wordCount,
                rows.pairs,
                output * rows.count,
                scale.gradientFactor(),
                scale.hessianFactor(),
                range.list(),
                range.start(),
                range.count(),
                latest));
    if (byEra) {
      arguments.addAll(List.of(eras, rows.layout.totalBins()));
    }
    arena.launchSliced(
        wordCount,
        range.count(),
        byEra ? DeviceKernel.BUILD_ERA_HISTOGRAM : DeviceKernel.BUILD_HISTOGRAM,
        arguments.toArray());
    arena.read(latest, 0, MemorySegment.ofArray(into).asSlice(0, bytes()));
  }

  /// Takes the histogram that was built last from the parent's, which becomes the larger child's.
  /// Returns false, having done nothing, if the parent's was not kept.
  boolean subtractLatest(int parent, int larger, long[] into) {
    DeviceMemory whole = kept.remove(parent);
    if (whole == null) {
      return false;
    }
    kept.put(larger, whole);
    arena.launchForEach(length, DeviceKernel.SUBTRACT_HISTOGRAM, whole, latest, length);
    arena.read(whole, 0, MemorySegment.ofArray(into).asSlice(0, bytes()));
    return true;
  }

  private long bytes() {
    return (long) length * Long.BYTES;
  }

  private DeviceMemory roomFor(int node) {
    boolean full = (kept.size() + 1) * bytes() > arena.hardware().memoryBytes() / MEMORY_DIVISOR;
    if (full && !kept.containsKey(node)) {
      return passing;
    }
    return kept.computeIfAbsent(
        node, key -> spare.isEmpty() ? arena.allocate(bytes()) : spare.pop());
  }

  /// The `Word`s of the kernel.
  private static int[] wordTable(BinLayout layout, BitSet features) {
    Map<Integer, int[]> byIndex = new TreeMap<>();
    for (int feature : features.stream().toArray()) {
      int[] word =
          byIndex.computeIfAbsent(
              layout.byteOf(feature) / Integer.BYTES, HistogramStage::emptyWord);
      int at = 1 + layout.byteOf(feature) % Integer.BYTES * BYTE_FIELDS;
      if (layout.shiftOf(feature) == 0) {
        word[at] = layout.firstBin(feature);
        word[at + 1] = layout.maskOf(feature);
      } else {
        word[at + 2] = layout.firstBin(feature);
      }
    }
    return byIndex.values().stream().flatMapToInt(Arrays::stream).toArray();
  }

  private static int[] emptyWord(int index) {
    int[] word = new int[WORD_FIELDS];
    Arrays.fill(word, -1);
    word[0] = index;
    return word;
  }
}
