package dev.cordwood.bench.duel;

import dev.cordwood.bench.engines.Call;

/// Calls of one kind and size.
///
/// @param complete whether the rows are those in which no value is missing
public record Job(Call call, int rows, boolean complete) {
  public Job(Call call, int rows) {
    this(call, rows, false);
  }
}
