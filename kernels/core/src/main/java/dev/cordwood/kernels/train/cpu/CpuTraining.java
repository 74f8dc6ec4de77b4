package dev.cordwood.kernels.train.cpu;

import dev.cordwood.kernels.Rows;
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
import java.util.stream.IntStream;

/// The processor as a [TrainingDevice]. It does not own the team.
public record CpuTraining(ThreadTeam team) implements TrainingDevice {
  private static final int BLOCK_CELLS = 1 << 14;
  private static final int MIN_BLOCK_ROWS = 32;

  @Override
  public void bin(
      Rows rows, int count, List<FeatureCuts> cuts, BinLayout layout, MemorySegment into) {
    int[] features =
        IntStream.concat(
                Arrays.stream(layout.narrowFeatures()), Arrays.stream(layout.wideFeatures()))
            .toArray();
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
    double[] values = new double[count];
    int[] bins = new int[count];
    for (int i = 0; i < features.length; i++) {
      int feature = features[i];
      for (int row = 0; row < count; row++) {
        values[row] = rows.value(first + row, feature);
      }
      binners.get(i).bin(values, bins);
      for (int row = 0; row < count; row++) {
        layout.put(feature, bins[row], bytes, row * layout.rowBytes());
      }
    }
    return bytes;
  }
}
