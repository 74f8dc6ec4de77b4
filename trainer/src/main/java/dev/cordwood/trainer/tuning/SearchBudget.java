package dev.cordwood.trainer.tuning;

import dev.cordwood.trainer.RunControl;
import dev.cordwood.trainer.support.RunControlAccess;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/// Says before each boosting round whether a search may go on: its control has not finished it, and
/// its time is not up.
final class SearchBudget implements BooleanSupplier {
  private final RunControl control;
  private final Duration limit;
  private final Duration earlier;
  private final long start = System.nanoTime();

  /// `earlier` is the time that the search took before it was resumed.
  SearchBudget(RunControl control, Duration limit, Duration earlier) {
    this.control = control;
    this.limit = limit;
    this.earlier = earlier;
  }

  Duration spent() {
    return earlier.plusNanos(System.nanoTime() - start);
  }

  @Override
  public boolean getAsBoolean() {
    return spent().compareTo(limit) < 0 && RunControlAccess.awaitTurn(control);
  }
}
