package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.Gradients;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;

/// The processor as a [TrainingDevice]. It does not own the team.
public record CpuTraining(ThreadTeam team) implements TrainingDevice {
  private static final int BLOCK_CELLS = 1 << 14;
  private static final int MIN_BLOCK_ROWS = 32;

  /// Starts compiling the vector kernel in the background, for a caller that is still reading the
  /// rows of a large run.
  public static void expectLargeRun() {
    if (VectorSupport.bits() > 0) {
      GuardedHistogramKernel.expectMuchWork();
    }
  }

  @Override
  public void bin(
      Rows rows, int count, List<FeatureCuts> cuts, BinLayout layout, MemorySegment into) {
    int[] features = layout.unlistedFeatures();
    List<ColumnBinner> binners =
        Arrays.stream(features).mapToObj(cuts::get).map(ColumnBinner::new).toList();
    int blockRows = Math.max(MIN_BLOCK_ROWS, BLOCK_CELLS / Math.max(1, features.length));
    team.slices(
        count,
        blockRows,
        (from, to) -> {
          for (int first = from; first < to; first += blockRows) {
            byte[] bytes =
                binBlock(rows, first, Math.min(blockRows, to - first), features, binners, layout);
            long start = (long) first * layout.rowBytes();
            MemorySegment.copy(bytes, 0, into, ValueLayout.JAVA_BYTE, start, bytes.length);
          }
        });
  }

  @Override
  public TrainingBackend open(TrainingRows rows, Gradients gradients, float[] margins) {
    return new CpuBackend(rows, gradients, margins, team);
  }

  private static byte[] binBlock(
      Rows rows,
      int first,
      int count,
      int[] features,
      List<ColumnBinner> binners,
      BinLayout layout) {
    byte[] bytes = new byte[count * layout.rowBytes()];
    double[] values = new double[Math.ceilDiv(count, ColumnBinner.GROUP) * ColumnBinner.GROUP];
    int[] bins = new int[values.length];
    for (int i = 0; i < features.length; i++) {
      readColumn(rows, features[i], first, count, values);
      binners.get(i).bin(values, bins);
      layout.putAll(features[i], bins, count, bytes);
    }
    return bytes;
  }

  private static void readColumn(Rows rows, int feature, int first, int count, double[] into) {
    for (int row = 0; row < count; row++) {
      into[row] = rows.value(first + row, feature);
    }
  }
}
