package dev.cordwood.bench.devices;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.kernels.offload.TrainingDevices;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.RowSample;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.loss.Logistic;
import dev.cordwood.trainer.loss.TargetKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// The same work on each back end, from the host's call to its answer, so every copy is included.
/// The CPU uses all of its threads.
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 2,
    jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"})
public class DeviceBenchmark {
  static final int FEATURES = 28;
  static final String DEFAULT_ROWS = "250000";
  static final int ROUNDS_PER_SHOT = 5;

  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  /// What all work has: where it runs, and how many rows it takes.
  @State(Scope.Thread)
  public abstract static class Work implements AutoCloseable {
    @Param({"CPU", "OPENCL", "CUDA"})
    public Device device = Device.CPU;

    @Param(DEFAULT_ROWS)
    public int rows;

    @Setup
    public final void open() throws IOException {
      prepare(new SyntheticRows(rows, FEATURES, 2));
    }

    abstract void prepare(SyntheticRows data) throws IOException;

    /// Does the work once, and returns an array of results or the training run.
    abstract Object run();

    @TearDown
    @Override
    public abstract void close();
  }

  /// One batch through 500 trees of depth 6.
  @SuppressWarnings("NullAway.Init")
  public static class Scoring extends Work {
    private Forest forest;
    private Scorer scorer;
    private float[] values;
    private float[] scores;

    @Override
    void prepare(SyntheticRows data) throws IOException {
      Path file = ModelFolder.path().resolve("devices-depth-6.cord");
      if (!Files.exists(file)) {
        GbdtTrainer trainer =
            GbdtTrainer.builder().loss(Loss.logistic()).rounds(500).depthWise(true).build();
        try (Forest trained = trainer.train(dataset(new SyntheticRows(100_000, FEATURES, 1)))) {
          trained.save(file);
        }
      }
      forest = Forest.load(file);
      scorer =
          Scorer.builder(forest).device(device).threads(THREADS).scalarWhileCold(false).build();
      values = data.values;
      scores = new float[rows];
    }

    @Override
    float[] run() {
      scorer.predict(values, rows, scores);
      return scores;
    }

    @Override
    public void close() {
      scorer.close();
      forest.close();
    }
  }

  /// The histogram of all rows, with 256 bins for most features.
  @SuppressWarnings("NullAway.Init")
  public static class RootHistogram extends Work {
    private final ThreadTeam team = new ThreadTeam(THREADS);
    private BinnedRows binned;
    private TrainingBackend backend;
    private long[] sums;

    @Override
    void prepare(SyntheticRows data) {
      binned = (BinnedRows) BinnedDataset.of(dataset(data), 256);
      backend =
          TrainingDevices.of(device, new CpuTraining(team), THREADS)
              .open(
                  new TrainingRows(binned.matrix(), data.labels, new float[0], new int[0], 1, 0),
                  new Logistic(TargetKind.CHANCE),
                  new float[rows]);
      float[] extremes = backend.beginRound(new RowSample(0, 0, 1));
      BitSet all = new BitSet();
      all.set(0, FEATURES);
      backend.beginTree(0, FixedPoint.covering(extremes[0], extremes[1]), all);
      sums = new long[Histograms.length(binned.matrix().layout(), 1)];
    }

    @Override
    long[] run() {
      backend.histogram(0, sums);
      return sums;
    }

    @Override
    public void close() {
      backend.close();
      binned.close();
      team.close();
    }
  }

  /// [#ROUNDS_PER_SHOT] rounds of 63 leaves with GOSS, split search included.
  @SuppressWarnings("NullAway.Init")
  public static class Rounds extends Work {
    private TrainingRun training;

    @Override
    void prepare(SyntheticRows data) {
      GbdtTrainer.Builder settings =
          GbdtTrainer.builder().loss(Loss.logistic()).rounds(10_000).maxLeaves(63).goss(0.2, 0.1);
      training = settings.device(device).build().newRun(dataset(data)).start();
      // GOSS starts after the first ten.
      for (int round = 0; round < 10; round++) {
        training.step();
      }
    }

    @Override
    TrainingRun run() {
      for (int round = 0; round < ROUNDS_PER_SHOT; round++) {
        training.step();
      }
      return training;
    }

    @Override
    public void close() {
      training.close();
    }
  }

  @Benchmark
  public Object scoring(Scoring work) {
    return work.run();
  }

  @Benchmark
  public Object rootHistogram(RootHistogram work) {
    return work.run();
  }

  /// Trees change as training goes on, so every back end is timed on the same rounds.
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 8)
  @Measurement(iterations = 5)
  public Object rounds(Rounds work) {
    return work.run();
  }

  private static Dataset dataset(SyntheticRows data) {
    return Dataset.of(data.values, FEATURES, data.labels);
  }
}
