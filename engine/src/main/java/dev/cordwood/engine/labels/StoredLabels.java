package dev.cordwood.engine.labels;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Labels that a model lists in full, as XGBoost, LightGBM and Cordwood do. A label's code is its
/// position, and an unseen label is missing, except in a pipeline that tells the two apart.
public final class StoredLabels implements LabelRule {
  private final TextIndex codes;
  private final @Nullable LabelValues values;
  private final boolean trims;
  private final double unseen;
  private final WholeLabels wholes;

  private StoredLabels(List<String> labels, boolean trims, double unseen) {
    Map<String, Integer> first = new HashMap<>();
    for (int code = 0; code < labels.size(); code++) {
      first.putIfAbsent(labels.get(code), code);
    }
    this.codes = new TextIndex(first);
    this.values = LabelValues.of(labels);
    this.trims = trims;
    this.unseen = unseen;
    this.wholes = new WholeLabels(labels, this::search);
  }

  /// The rule of pandas, in which padding is part of a label.
  public static StoredLabels of(List<String> labels) {
    return new StoredLabels(labels, false, Double.NaN);
  }

  /// The rule of Cordwood's own training, which trims the labels of a table.
  public static StoredLabels trimming(List<String> labels) {
    return new StoredLabels(labels, true, Double.NaN);
  }

  /// As [#of], but an unseen label has the code after the last.
  public static StoredLabels withUnseenApart(List<String> labels) {
    return new StoredLabels(labels, false, labels.size());
  }

  /// Whether the labels are all numbers or truth values.
  public boolean areValues() {
    return values != null;
  }

  /// The label's position, or -1.
  public int indexOf(String label) {
    int exact = codes.find(label, -1);
    if (exact >= 0) {
      return exact;
    }
    return Spellings.isPlainWhole(label) ? indexOf(Long.parseLong(label)) : search(label);
  }

  private int indexOf(long whole) {
    int code = wholes.find(whole);
    return code < 0 && values != null && values.rounds() ? search(Long.toString(whole)) : code;
  }

  private int search(String label) {
    int exact = codes.find(label, -1);
    if (exact >= 0) {
      return exact;
    }
    if (values != null) {
      return values.find(label);
    }
    String bare = trims ? Spellings.trim(label) : label;
    int code = codes.find(bare, -1);
    code = code < 0 ? firstOf(Spellings.ofValue(bare)) : code;
    return code < 0 ? firstOf(Spellings.ofAccents(bare)) : code;
  }

  @Override
  public double code(String label) {
    return orUnseen(indexOf(label));
  }

  @Override
  public double code(String label, LabelBytes bytes) {
    return code(label);
  }

  @Override
  public double codeOfWhole(long whole, LabelBytes bytes) {
    return orUnseen(indexOf(whole));
  }

  @Override
  public double codeIfKnown(String label, boolean isText) {
    int code = indexOf(label);
    return code < 0 ? Double.NaN : code;
  }

  @Override
  public boolean knowsAll() {
    return true;
  }

  private double orUnseen(int code) {
    return code < 0 ? unseen : code;
  }

  private int firstOf(List<String> spellings) {
    for (int i = 0; i < spellings.size(); i++) {
      int code = codes.find(spellings.get(i), -1);
      if (code >= 0) {
        return code;
      }
    }
    return -1;
  }
}
