package dev.cordwood.bench.duel;

import dev.cordwood.bench.support.Forks;
import java.util.List;
import java.util.function.ToDoubleFunction;

/// The medians over a [Duel]'s turns in one fork. Times are for one row.
///
/// @param speedUp the median of the paired ratios, which need not be the ratio of the two medians
/// @param bytesPerCall what the challenger's calling thread allocated
public record DuelResult(double nanos, double baselineNanos, double speedUp, double bytesPerCall) {
  /// The medians over forks, but the most bytes of any.
  public static DuelResult over(List<DuelResult> forks) {
    return new DuelResult(
        median(forks, DuelResult::nanos),
        median(forks, DuelResult::baselineNanos),
        median(forks, DuelResult::speedUp),
        forks.stream().mapToDouble(DuelResult::bytesPerCall).max().orElse(Double.NaN));
  }

  private static double median(List<DuelResult> forks, ToDoubleFunction<DuelResult> measure) {
    return Forks.median(forks.stream().map(measure::applyAsDouble).toList());
  }
}
