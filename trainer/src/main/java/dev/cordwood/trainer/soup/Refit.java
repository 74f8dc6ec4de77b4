package dev.cordwood.trainer.soup;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.LossRule;
import dev.cordwood.trainer.support.Checks;
import java.lang.ref.Reference;
import java.util.List;

/// Fine-tunes a forest's leaves on other rows, and keeps its splits. All refits of one forest
/// therefore have one structure, and their soup is no larger than that forest.
///
/// ```java
/// Forest tuned = Refit.of(Loss.logistic()).fit(forest, thisMonth);
/// ```
///
/// It is boosting without the search for splits. Tree by tree, each leaf takes a Newton step on the
/// loss of the whole forest at its rows. A leaf that no row reaches stays as it is. These settings
/// are immutable.
public final class Refit {
  private final LossRule loss;
  private final double learningRate;
  private final double l2;

  private Refit(LossRule loss, double learningRate, double l2) {
    this.loss = loss;
    this.learningRate = learningRate;
    this.l2 = l2;
  }

  /// For a loss with the link of the forest's own.
  public static Refit of(Loss loss) {
    return new Refit((LossRule) requireNonNull(loss), 0.1, 1);
  }

  /// The share of its Newton step that a leaf takes. The default is 0.1.
  public Refit withLearningRate(double rate) {
    return new Refit(loss, Checks.share("the learning rate", rate), l2);
  }

  /// The L2 penalty on a leaf's step. The default is 1.
  public Refit withL2(double penalty) {
    return new Refit(loss, learningRate, Checks.notNegative("the L2 penalty", penalty));
  }

  /// A new forest of the default rounds, which the caller must close. It has no interval.
  ///
  /// @throws IllegalArgumentException if the forest is not a sum of constant leaves under this link
  /// @throws DataException if the rows do not suit the forest or the loss
  public Forest fit(Forest forest, Dataset data) {
    RawRows rows = ((RawRows) data).fitting(Schema.of(forest));
    FittedLoss fitted = FittedLoss.of(loss, rows.labels(), forest.classCount());
    Metadata old = ForestAccess.modelOf(forest).metadata();
    if (!old.stages().scores().isEmpty() || !old.objective().aggregate().adds()) {
      throw new IllegalArgumentException(
          "only a forest whose link takes the sum of its trees can be refitted, not one with steps in between");
    }
    if (old.objective().measuredLink() != fitted.objective(List.of()).link()
        || old.outputCount() != fitted.outputCount()) {
      throw new IllegalArgumentException(
          "the %s loss with %d outputs cannot refit a forest for %s with %d"
              .formatted(loss.name(), fitted.outputCount(), forest.objective(), old.outputCount()));
    }
    try (Forest start =
        ForestAccess.forestOf(ModelSurgery.summed(ForestAccess.modelOf(forest)), "the forest")) {
      return new LeafSteps(start, rows, fitted, learningRate, l2).takeAll();
    } finally {
      Reference.reachabilityFence(forest);
    }
  }
}
