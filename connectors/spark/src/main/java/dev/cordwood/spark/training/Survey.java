package dev.cordwood.spark.training;

import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import dev.cordwood.trainer.support.ExactSum;
import java.io.Serializable;
import java.util.stream.Stream;

/// What the second pass learns: where to cut the features, and where the margins start.
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Survey(BinSketch sketch, ExactSum[] targetSums) implements Serializable {
  static Survey empty(BinSketch sketch, FittedLoss loss) {
    return new Survey(
        sketch,
        Stream.generate(ExactSum::new).limit(loss.outputCount() + 1L).toArray(ExactSum[]::new));
  }

  void add(RawRows batch, FittedLoss loss) {
    loss.check(batch.labels());
    sketch.add(batch);
    addSums(new Intercepts(loss).targetSums(batch.labels()));
  }

  Survey merge(Survey other) {
    sketch.merge(other.sketch);
    addSums(other.targetSums);
    return this;
  }

  private void addSums(ExactSum[] more) {
    for (int i = 0; i < more.length; i++) {
      targetSums[i].add(more[i]);
    }
  }
}
