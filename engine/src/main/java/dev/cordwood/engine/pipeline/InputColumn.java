package dev.cordwood.engine.pipeline;

import dev.cordwood.engine.expression.Expression;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// One of the user's own columns. It holds numbers until it is asked for the [#code] of a label.
public final class InputColumn {
  final String name;

  private final Expression value;
  private final Map<String, Integer> codes = new LinkedHashMap<>();

  InputColumn(String name, Expression value) {
    this.name = name;
    this.value = value;
  }

  /// Its place in a row.
  public int index() {
    return value.index();
  }

  /// The cell as a float64, or NaN if it is missing. For a label that is its [#code], and for a
  /// label that never got one, a number that equals no code.
  public Expression value() {
    return value;
  }

  /// The number that stands for a label. Codes count from 0, in order of first use.
  public int code(String label) {
    return codes.computeIfAbsent(label, unused -> codes.size());
  }

  /// The labels that have codes so far, in the order of those.
  public List<String> labels() {
    return List.copyOf(codes.keySet());
  }

  int labelCount() {
    return codes.size();
  }
}
