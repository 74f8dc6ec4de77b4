package dev.cordwood.trainer.loss;

import dev.cordwood.kernels.train.Formula;

/// A loss of the residual alone: any number may be a target, and a margin is the prediction.
public sealed interface ResidualLoss extends LossFunction, Formula.Separable
    permits Squared, PseudoHuber, Absolute, Quantile {
  @Override
  default TargetKind targets() {
    return TargetKind.NUMBERS;
  }

  @Override
  default LossLink link() {
    return LossLink.IDENTITY;
  }
}
