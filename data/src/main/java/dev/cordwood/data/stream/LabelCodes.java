package dev.cordwood.data.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Numbers the labels of a column as they come.
public final class LabelCodes {
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> codes = new HashMap<>();
  private final int limit;

  LabelCodes(List<String> known, int limit) {
    this.limit = limit;
    known.stream().limit(limit).forEach(this::add);
  }

  /// The label's code, or the one that [#add] would give it; -1 when there is no room for it.
  int codeFor(String label) {
    return codes.getOrDefault(label, labels.size() < limit ? labels.size() : -1);
  }

  /// Returns whether the label is new, and has been given a code.
  boolean add(String label) {
    return codeFor(label) == labels.size()
        && codes.putIfAbsent(label, labels.size()) == null
        && labels.add(label);
  }

  /// `otherwise` for a code that no label has yet.
  String labelOf(int code, String otherwise) {
    return code < labels.size() ? labels.get(code) : otherwise;
  }

  public List<String> labels() {
    return List.copyOf(labels);
  }
}
