package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class SerializedBinsTest {
  /// Version 0.1.0 wrote the sketch of these rows, and then its bins.
  @Test
  @SuppressWarnings("BanSerializableRead") // The file is the test's own.
  void thoseOfTheFirstReleaseStillServe() throws IOException, ClassNotFoundException {
    Schema schema = Schema.of(2).withCategories(0, List.of());
    float[] targets = {1, 2, 3, 4};
    Dataset rows =
        Dataset.of(new float[] {0, 1.5f, 1, 2.5f, 1, 4, 2, 4}, 2, targets).withSchema(schema);
    GbdtTrainer trainer =
        GbdtTrainer.builder().rounds(1).learningRate(1).l2(0).minLeafRows(1).threads(1).build();
    try (ObjectInputStream in =
        new ObjectInputStream(getClass().getResourceAsStream("sketch-and-bins.ser"))) {
      BinSketch sketch = (BinSketch) in.readObject();
      sketch.add(Dataset.of(new float[] {3, 6}, 2, new float[1]).withSchema(schema));
      assertThat(sketch.bins(256).cuts(0)).containsExactly(0, 1, 2, 3);
      assertThat(sketch.bins(256).cuts(1)).containsExactly(2, 3.25, 5);
      try (BinnedDataset binned = BinnedDataset.builder((Bins) in.readObject()).add(rows).build();
          Forest forest = trainer.train(binned)) {
        assertThat(binned.predict(forest)).isEqualTo(targets);
      }
    }
  }
}
