package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.Value;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// An `OutputField` that a segment hands on, which is worked out when it is first used.
///
/// A chain may keep a running sum, in which each tree's output reads the one before. So the outputs
/// that this one reads are worked out first, and without recursion.
final class ChainedOutput implements Supplier<Value> {
  private final Supplier<Value> definition;
  private final List<ChainedOutput> sources;
  private @Nullable Value value;

  /// `sources` are the earlier outputs that the definition reads.
  ChainedOutput(Supplier<Value> definition, List<ChainedOutput> sources) {
    this.definition = definition;
    this.sources = sources;
  }

  @Override
  public Value get() {
    Deque<ChainedOutput> pending = new ArrayDeque<>(List.of(this));
    while (value == null) {
      ChainedOutput next = pending.getFirst();
      next.sources.stream().filter(source -> source.value == null).forEach(pending::push);
      if (next.equals(pending.getFirst())) {
        next.value = next.value == null ? next.definition.get() : next.value;
        pending.pop();
      }
    }
    return value;
  }
}
