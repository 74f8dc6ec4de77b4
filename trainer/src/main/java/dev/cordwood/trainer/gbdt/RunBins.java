package dev.cordwood.trainer.gbdt;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.BinnedRowsBuilder;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.ValueSketch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Bins a run's rows unless they came binned, and owns the binned sets that it had to make.
final class RunBins implements AutoCloseable {
  private final List<BinnedRows> owned = new ArrayList<>();
  private final @Nullable Forest base;
  private final boolean followsFirstRelease;
  private final ThreadTeam team;

  RunBins(@Nullable Forest base, boolean followsFirstRelease, ThreadTeam team) {
    this.base = base;
    this.followsFirstRelease = followsFirstRelease;
    this.team = team;
  }

  BinnedRows training(
      TrainingData data, Schema schema, int maxBins, Device choice, TrainingDevice device) {
    if (data instanceof BinnedRows binned) {
      return binned;
    }
    RawRows raw = ((RawRows) data).fitting(schema);
    ValueSketch sketch = new ValueSketch(schema);
    sketch.add(raw, 0, team);
    return bin(raw, sketch.bins(maxBins, team), choice, device);
  }

  BinnedRows validation(TrainingData data, FeatureBins bins) {
    if (data instanceof BinnedRows binned) {
      if (!binned.bins().cutsLike(bins)) {
        throw new DataException("the validation set has other bins than the training data");
      }
      return binned;
    }
    return bin((Dataset) data, bins, Device.CPU, new CpuTraining(team));
  }

  /// The rows themselves, unless the run has the bins of version 0.1.0.
  BinnedRows inRunsBins(BinnedRows binned) {
    return followsFirstRelease ? own(binned.asFirstRelease()) : binned;
  }

  /// Null for no rows.
  @Nullable BinnedRows select(BinnedRows all, int[] some) {
    return some.length == 0 ? null : own(all.select(some));
  }

  @Override
  public void close() {
    owned.forEach(BinnedRows::close);
  }

  private BinnedRows bin(Dataset raw, FeatureBins bins, Device choice, TrainingDevice device) {
    BinnedRowsBuilder builder = new BinnedRowsBuilder(bins).device(choice);
    Optional.ofNullable(base).ifPresent(builder::onTopOf);
    return own(builder.add(raw, device, team).build());
  }

  private BinnedRows own(BinnedRows made) {
    owned.add(made);
    return made;
  }
}
