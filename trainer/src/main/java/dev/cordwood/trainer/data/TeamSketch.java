package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;

/// A `BinSketch` that works on several threads, for a caller that is about to train.
public final class TeamSketch implements AutoCloseable {
  private final ValueSketch values;
  private final ThreadTeam team;
  private long rowCount;

  public TeamSketch(Schema schema, int threads) {
    this.values = new ValueSketch(schema);
    this.team = new ThreadTeam(threads);
  }

  /// Starts compiling the histogram kernel in the background, so that the first trees have it.
  public static void expectLargeRun() {
    CpuTraining.expectLargeRun();
  }

  public void add(Dataset batch) {
    values.add(batch, rowCount, team);
    rowCount += batch.rowCount();
  }

  public Bins bins(int maxBins) {
    return values.bins(maxBins, team);
  }

  @Override
  public void close() {
    team.close();
  }
}
