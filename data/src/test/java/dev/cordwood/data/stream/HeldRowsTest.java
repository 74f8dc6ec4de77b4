package dev.cordwood.data.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.stream.HoeffdingTree;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeldRowsTest {
  @Test
  void aFinishedRunLearnsTheHeldRowsOnce() {
    HoeffdingTree tree = HoeffdingTree.builder(Schema.of(1)).build();
    RunControl control = new RunControl();
    Pretraining pretraining = new Pretraining(tree, 100, 1000, false, control);
    IntStream.range(0, 30).forEach(i -> pretraining.hold(new double[] {i}, i % 2, 1));
    control.finish();
    pretraining.end();
    assertThat(tree.rowCount()).isEqualTo(30);
  }
}
