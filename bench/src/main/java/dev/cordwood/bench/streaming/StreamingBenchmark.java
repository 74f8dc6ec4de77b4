package dev.cordwood.bench.streaming;

import dev.cordwood.peers.DriftingStream;
import dev.cordwood.peers.StreamingLearners;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds for a new learner to predict and learn every row of a stream, with its accuracy.
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class StreamingBenchmark {
  private static final long WARM_UP_NANOS = 2_000_000_000L;
  private static final int WARM_UP_ROWS = 4000;

  /// JMH reports the public field as a secondary result.
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Quality {
    public double accuracy;
  }

  @Param public StreamingLearners learner;
  @Param public DriftingStream stream;

  @Param({"false", "true"})
  public boolean useMoa;

  private double[][] rows;
  private int[] labels;

  /// Warms up on the stream's start, as a whole pass of the slowest learner takes half a minute.
  @Setup
  public void prepare() {
    rows = new double[stream.length()][stream.width];
    labels = new int[rows.length];
    DriftingStream.Source source = stream.source(rows.length);
    Arrays.setAll(labels, row -> source.next(row, rows[row]));
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
      double unused = accuracyOver(WARM_UP_ROWS);
    }
  }

  @Benchmark
  public void testThenTrain(Quality quality) {
    quality.accuracy = accuracyOver(rows.length);
  }

  private double accuracyOver(int count) {
    StreamingLearners.Learner fresh =
        useMoa
            ? learner.moa(stream.width)
            : StreamingLearners.of(learner.cordwood(stream.width, 0));
    int right = 0;
    for (int row = 0; row < count; row++) {
      right += fresh.testThenTrain(rows[row], labels[row]) == labels[row] ? 1 : 0;
    }
    return (double) right / count;
  }
}
