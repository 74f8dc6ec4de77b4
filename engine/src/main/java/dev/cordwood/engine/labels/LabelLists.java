package dev.cordwood.engine.labels;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The label lists of a LightGBM file, which does not say whose they are.
///
/// The file has one list for each column of pandas' category type, in column order. Usually those
/// are the categorical features. But an ordered category is trained as a number, and a column of
/// integers can be declared categorical. A *reading* gives each list its owner: it is the owners'
/// columns, ascending.
///
/// @param lists the labels of each list
/// @param candidates the columns whose training values could be codes, ascending
public record LabelLists(List<List<String>> lists, List<Candidate> candidates) {
  /// For a model that leaves no doubt.
  public static final LabelLists NONE = new LabelLists(List.of(), List.of());

  /// A column that could own a list.
  ///
  /// @param column its place in a row
  /// @param categorical whether it was trained as categories
  /// @param lowest its lowest value in training
  /// @param highest its highest, or -1 if none is recorded
  public record Candidate(int column, boolean categorical, int lowest, int highest) {
    public boolean canOwn(List<String> labels) {
      return highest < labels.size();
    }

    /// Whether a number lies outside the values of training.
    public boolean excludes(double number) {
      return highest >= 0 && (number < lowest || number > highest);
    }
  }

  public LabelLists {
    lists = lists.stream().map(List::copyOf).toList();
    candidates = List.copyOf(candidates);
  }

  public boolean isEmpty() {
    return lists.isEmpty();
  }

  /// The labels by column, under a reading.
  public Map<Integer, List<String>> ownedBy(List<Integer> reading) {
    Map<Integer, List<String>> labels = new HashMap<>();
    for (int list = 0; list < lists.size(); list++) {
      labels.put(reading.get(list), lists.get(list));
    }
    return labels;
  }

  public boolean canOwn(int column, int list) {
    return candidates.stream()
        .anyMatch(each -> each.column() == column && each.canOwn(lists.get(list)));
  }
}
