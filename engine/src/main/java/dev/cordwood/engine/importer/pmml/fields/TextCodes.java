package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.pipeline.InputColumn;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The numbers that stand for some text. A label gets its code when it is first asked for.
final class TextCodes {
  private final Map<String, Integer> positions = new HashMap<>();
  private final List<String> labels = new ArrayList<>();
  private final @Nullable InputColumn column;
  private final boolean spellsIntegers;

  private TextCodes(@Nullable InputColumn column, boolean spellsIntegers) {
    this.column = column;
    this.spellsIntegers = spellsIntegers;
  }

  /// For text that the document itself holds.
  static TextCodes ofDocument() {
    return new TextCodes(null, false);
  }

  static TextCodes of(InputColumn column) {
    return new TextCodes(column, false);
  }

  /// Each integer is the code of its own spelling, so any integer can be cast to text.
  static TextCodes ofIntegers() {
    return new TextCodes(null, true);
  }

  double code(String label) {
    if (spellsIntegers && label.matches("0|-?[1-9]\\d{0,9}")) {
      return Long.parseLong(label);
    }
    Integer position = positions.get(label);
    if (position == null) {
      Limits.check(labels.size() + 1L, PmmlLimits.MAX_VALUES, "or more labels in one field");
      position = column == null ? labels.size() : column.code(label);
      positions.put(label, position);
      labels.add(label);
    }
    return spellsIntegers ? position + 0.5 : position;
  }

  String label(double code) {
    return spellsIntegers && code % 1 == 0 ? Long.toString((long) code) : labels.get((int) code);
  }

  /// The narrowest that holds every code.
  Precision precision() {
    return spellsIntegers ? Precision.FLOAT64 : Precision.FLOAT32;
  }
}
