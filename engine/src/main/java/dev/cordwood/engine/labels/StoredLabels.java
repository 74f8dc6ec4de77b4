package dev.cordwood.engine.labels;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Labels that a model lists in full, as XGBoost, LightGBM and Cordwood do. A label's code is its
/// position, and an unseen label is missing.
public final class StoredLabels implements LabelRule {
  private final Map<String, Integer> codes = new HashMap<>();
  private final @Nullable LabelValues values;
  private final boolean trims;

  private StoredLabels(List<String> labels, boolean trims) {
    for (int code = 0; code < labels.size(); code++) {
      codes.putIfAbsent(labels.get(code), code);
    }
    this.values = LabelValues.of(labels);
    this.trims = trims;
  }

  /// The rule of pandas, in which padding is part of a label.
  public static StoredLabels of(List<String> labels) {
    return new StoredLabels(labels, false);
  }

  /// The rule of Cordwood's own training, which trims the labels of a table.
  public static StoredLabels trimming(List<String> labels) {
    return new StoredLabels(labels, true);
  }

  /// Whether the labels are all numbers or truth values.
  public boolean areValues() {
    return values != null;
  }

  /// The label's position, or -1.
  public int indexOf(String label) {
    Integer exact = codes.get(label);
    if (exact != null) {
      return exact;
    }
    if (values != null) {
      return values.find(label);
    }
    String bare = trims ? Spellings.trim(label) : label;
    int code = codes.getOrDefault(bare, -1);
    code = code < 0 ? firstOf(Spellings.ofValue(bare)) : code;
    return code < 0 ? firstOf(Spellings.ofAccents(bare)) : code;
  }

  @Override
  public double code(String label) {
    int code = indexOf(label);
    return code < 0 ? Double.NaN : code;
  }

  @Override
  public boolean knows(String label) {
    return indexOf(label) >= 0;
  }

  @Override
  public boolean knowsAll() {
    return true;
  }

  private int firstOf(List<String> spellings) {
    for (String spelling : spellings) {
      Integer code = codes.get(spelling);
      if (code != null) {
        return code;
      }
    }
    return -1;
  }
}
