package dev.cordwood.learners.reptile;

/// One task of a family, as [Reptile] sees it: the slope of its loss.
@FunctionalInterface
public interface ReptileTask {
  /// Writes the gradient of the loss at `parameters` to `gradient`, which starts as zeros. It is
  /// asked anew for each step, and may use other rows each time. Neither array may be kept, and
  /// `parameters` must not be changed.
  void gradient(double[] parameters, double[] gradient);
}
