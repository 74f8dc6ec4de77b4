package dev.cordwood.bench.engines;

/// An [Engine] that has loaded a model.
public interface Session extends AutoCloseable {
  /// Cuts row-major `rows` into calls of `size` rows, in the form that the engine takes fastest. A
  /// call gives each row's first prediction, or all its explaining values.
  Calls<?> prepare(Call call, float[] rows, int size);

  /// What is running, for the log.
  String description();

  @Override
  void close();
}
