package dev.cordwood.data.rows;

import dev.cordwood.data.TableSource;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.ValueSketch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/// Gathers the batches of a training table, or of another like it, as the trainer's data sets.
public record TrainingDatasets(TrainingBatches rows, TrainingSettings settings) {
  /// One pass over a table, which returns its warnings.
  private interface Pass {
    List<String> read(Consumer<LabelledTable.Batch> sink);
  }

  public Dataset own(String name) {
    Dataset all = whole(rows::read, name);
    rows.release();
    return all;
  }

  public Dataset other(TableSource other) {
    return whole(sink -> rows.readOther(other, sink), other.name());
  }

  public BinnedDataset ownBinned(int maxBins) {
    Bins bins =
        ValueSketch.binsOf(
            rows.layout().schema(),
            sink -> rows.read(batch -> sink.accept(rows.datasetOf(batch))),
            maxBins,
            settings.threads());
    BinnedDataset all = bin(rows::read, bins);
    rows.release();
    return all;
  }

  public BinnedDataset otherBinned(TableSource other, Bins bins) {
    return bin(sink -> rows.readOther(other, sink), bins);
  }

  private Dataset whole(Pass pass, String name) {
    List<LabelledTable.Batch> batches = new ArrayList<>();
    pass.read(batches::add).forEach(settings.listener()::warn);
    return rows.datasetOf(LabelledTable.Batch.join(batches, name));
  }

  private BinnedDataset bin(Pass pass, Bins bins) {
    BinnedDataset.Builder builder =
        BinnedDataset.builder(bins).threads(settings.threads()).device(settings.device());
    Optional.ofNullable(settings.base()).ifPresent(builder::onTopOf);
    pass.read(batch -> builder.add(rows.datasetOf(batch))).forEach(settings.listener()::warn);
    return builder.build();
  }
}
