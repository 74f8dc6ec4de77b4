package dev.cordwood.bench.training;

import dev.cordwood.bench.support.Heap;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.TrainingRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/// Trains once on rows that arrive in batches, and prints a line of [TrainingReport] with the time
/// and the memory. It runs in a JVM of its own, whose peak is then its own.
final class TrainingGrowth {
  private static final int BATCH_ROWS = 20_000;
  private static final int FEATURES = 28;
  private static final long MIN_HEAP_BYTES = 64 << 20;

  private long generatingNanos;
  private long mostHeap;

  private TrainingGrowth() {}

  public static void main(String[] args) throws IOException {
    System.out.println(new TrainingGrowth().measure(Integer.parseInt(args[0])));
  }

  /// Two bytes a cell and 40 a row.
  static long allowedBytes(int rows) {
    return rows * (2L * FEATURES + 40);
  }

  /// What is allowed besides the off-heap bins, or else what the sketch and the batches need.
  static long heapLimit(int rows) {
    return Math.max(MIN_HEAP_BYTES, allowedBytes(rows) - (long) rows * FEATURES);
  }

  private String measure(int rows) throws IOException {
    long idleHeap = Heap.liveBytes();
    long start = System.nanoTime();
    try (BinnedDataset data = bin(rows);
        TrainingRun run = Trainers.cordwood(TrainingTask.LARGE).newRun(data).start()) {
      run.complete().close();
      double seconds = (System.nanoTime() - start - generatingNanos) / 1e9;
      mostHeap = Math.max(mostHeap, Heap.liveBytes());
      long held = mostHeap - idleHeap + data.byteSize();
      return String.format(
          Locale.ROOT,
          "| %,d | %.1f s | %.1f MB | %.1f MB | %s |",
          rows,
          seconds,
          held / 1e6,
          allowedBytes(rows) / 1e6,
          peakResident());
    }
  }

  private BinnedDataset bin(int rows) {
    BinnedDataset.Builder builder = BinnedDataset.builder(sketch(rows)).threads(Trainers.THREADS);
    forEachBatch(rows, builder::add);
    return builder.build();
  }

  private Bins sketch(int rows) {
    BinSketch sketch = new BinSketch(Schema.of(FEATURES));
    forEachBatch(rows, sketch::add);
    mostHeap = Heap.liveBytes();
    return sketch.bins(256);
  }

  private void forEachBatch(int rows, Consumer<Dataset> use) {
    for (int batch = 0; batch < rows / BATCH_ROWS; batch++) {
      long before = System.nanoTime();
      SyntheticRows made = new SyntheticRows(BATCH_ROWS, FEATURES, batch);
      generatingNanos += System.nanoTime() - before;
      use.accept(Dataset.of(made.values, FEATURES, made.labels));
    }
  }

  /// Known on Linux only.
  private static String peakResident() throws IOException {
    Path status = Path.of("/proc/self/status");
    return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000 + " MB")
            .findFirst()
            .orElse("-");
  }
}
