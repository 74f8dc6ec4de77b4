package dev.cordwood.suite;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.proof.SampleForest;
import dev.cordwood.trainer.BinnedDataset;
import dev.cordwood.trainer.Bins;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.support.SampleTable;
import java.io.ByteArrayOutputStream;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;

/// Small jobs through the public API. On a [TestMachine], `auto` moves each to the GPU after three
/// steps, and at least two are left.
enum Work {
  SCORING {
    private static final int ROWS = 1500;
    private static final double[] VALUES = SampleForest.rows(ROWS);

    @Override
    Object[] on(Device device) {
      List<double[]> results = new ArrayList<>();
      try (Forest forest = SampleForest.UNEVEN.build(3);
          Scorer scorer = Scorer.builder(forest).device(device).build()) {
        for (int step = 0; step < 5; step++) {
          results.add(Bits.score(scorer, VALUES, ROWS));
        }
      }
      return results.toArray();
    }
  },

  BINNING {
    private static final Dataset BATCH = SampleTable.of(1 << 11, 32, y -> y);
    private static final Bins BINS = BinnedDataset.of(BATCH, 20).bins();

    @Override
    Object[] on(Device device) {
      BinnedDataset.Builder builder = BinnedDataset.builder(BINS).device(device);
      try {
        for (int step = 0; step < 5; step++) {
          builder.add(BATCH);
        }
      } catch (RuntimeException failure) {
        // Only a data set can be closed, and it needs a row.
        builder.device(Device.CPU).add(BATCH).build().close();
        throw failure;
      }
      try (BinnedRows rows = (BinnedRows) builder.build()) {
        return new Object[] {rows.matrix().bytes().toArray(ValueLayout.JAVA_INT)};
      }
    }
  },

  TRAINING {
    private static final Dataset TABLE = SampleTable.of(100, 5, y -> y > 0 ? 1 : 0);

    @Override
    Object[] on(Device device) {
      GbdtTrainer trainer =
          GbdtTrainer.builder()
              .loss(Loss.logistic())
              .rounds(5)
              .maxLeaves(3)
              .maxBins(16)
              .minLeafRows(2)
              .threads(1)
              .device(device)
              .build();
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      try (TrainingRun run = trainer.newRun(TABLE).start();
          Forest forest = run.complete()) {
        forest.save(file);
        return new Object[] {file.toByteArray(), run.margins()};
      }
    }
  };

  abstract Object[] on(Device device);
}
