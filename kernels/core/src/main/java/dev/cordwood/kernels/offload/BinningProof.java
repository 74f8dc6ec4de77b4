package dev.cordwood.kernels.offload;

import dev.cordwood.device.Device;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.FeatureCuts;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

/// Bins values on and beside the cuts, for features that take a byte or half of one.
enum BinningProof implements Proof {
  INSTANCE;

  private static final int ROWS = 300;

  private record NearCuts(boolean holdsDoubles) implements Rows {
    @Override
    public double value(int row, int column) {
      int cut = row % 43 - 2;
      return switch ((int) (Draws.bits(column, row) & 7)) {
        case 0 -> Double.NaN;
        case 1 -> holdsDoubles ? Math.nextUp((double) cut) : Math.nextUp((float) cut);
        default -> cut;
      };
    }
  }

  @Override
  public String work() {
    return "binning";
  }

  @Override
  public Object resultsOn(Device device, int computeUnits) {
    List<FeatureCuts> cuts = List.of(cuts(40, false), cuts(5, false), cuts(9, true));
    BinLayout layout = new BinLayout(cuts, new int[] {1, 0, 2});
    int[][] bins = new int[2][ROWS * layout.rowBytes() / Integer.BYTES];
    try (ThreadTeam team = new ThreadTeam(1)) {
      for (int i = 0; i < bins.length; i++) {
        TrainingDevices.of(device, new CpuTraining(team), 1)
            .bin(new NearCuts(i == 0), ROWS, cuts, layout, MemorySegment.ofArray(bins[i]));
      }
    }
    return bins;
  }

  private static FeatureCuts cuts(int count, boolean categorical) {
    return new FeatureCuts(IntStream.range(0, count).asDoubleStream().toArray(), categorical);
  }
}
