package dev.cordwood.engine.scoring;

import dev.cordwood.engine.counters.CounterProgram;
import dev.cordwood.engine.model.Counters;
import org.jspecify.annotations.Nullable;

/// A forest's counters, which its first scorer compiles for all of them.
public final class CompiledCounters {
  private final Counters counters;
  private @Nullable CounterProgram program;

  public CompiledCounters(Counters counters) {
    this.counters = counters;
  }

  /// Null for a forest without counters.
  synchronized @Nullable CounterProgram program() {
    if (program == null && counters.count() > 0) {
      program = new CounterProgram(counters);
    }
    return program;
  }
}
