package dev.cordwood.engine.importer.lightgbm;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Ties the label lists of `pandas_categorical` to columns.
///
/// The file has one list for each category-typed column, in column order, but does not say which
/// columns those were. Usually they are the categorical features. But an ordered category is
/// trained as a number, and a column of integers can be declared categorical. So the lists are
/// aligned with the columns whose recorded values could be their codes, and used only when just one
/// way fits.
final class PandasLabels {
  private static final Pattern WHOLE_RANGE = Pattern.compile("\\[(\\d{1,9}):(\\d{1,9})]");
  private static final long MAX_ALIGNMENT_CELLS = 1 << 26;

  private final List<List<String>> lists;

  /// The fewest labels that each column's values need; `MAX_VALUE` when they cannot be codes.
  private final int[] labelsNeeded;

  private final BitSet categorical;

  /// `infos` is the header's `feature_infos`; `declared` has the columns of `categorical_feature`.
  PandasLabels(List<List<String>> lists, List<String> infos, BitSet declared) {
    this.lists = lists;
    this.labelsNeeded = new int[infos.size()];
    this.categorical = declared.get(0, infos.size());
    for (int column = 0; column < infos.size(); column++) {
      String info = infos.get(column);
      if (info.startsWith("[")) {
        Matcher range = WHOLE_RANGE.matcher(info);
        labelsNeeded[column] =
            range.matches() ? Integer.parseInt(range.group(2)) + 1 : Integer.MAX_VALUE;
      } else if (!info.equals("none")) {
        categorical.set(column);
        for (String code : info.split(":", -1)) {
          int needed = (int) (Block.number("feature_infos", code) + 1);
          labelsNeeded[column] = Math.max(labelsNeeded[column], needed);
        }
      }
    }
  }

  /// The labels by column; empty when no alignment fits, or several do.
  Optional<Map<Integer, List<String>>> align() {
    int columns = labelsNeeded.length;
    if (lists.size() > columns || (long) columns * lists.size() > MAX_ALIGNMENT_CELLS) {
      return Optional.empty();
    }
    boolean listsToSpare = lists.size() > categorical.cardinality();
    // ways[c][l]: how many alignments give lists l.. to columns c.., counted up to 2.
    byte[][] ways = new byte[columns + 1][lists.size() + 1];
    ways[columns][lists.size()] = 1;
    for (int column = columns - 1; column >= 0; column--) {
      boolean mayGoWithout = !listsToSpare || !categorical.get(column);
      for (int list = 0; list <= lists.size(); list++) {
        int taking = fits(column, list, listsToSpare) ? ways[column + 1][list + 1] : 0;
        ways[column][list] =
            (byte) Math.min(2, taking + (mayGoWithout ? ways[column + 1][list] : 0));
      }
    }
    if (ways[0][0] != 1) {
      return Optional.empty();
    }
    Map<Integer, List<String>> labels = new HashMap<>();
    for (int column = 0, list = 0; column < columns; column++) {
      if (fits(column, list, listsToSpare) && ways[column + 1][list + 1] == 1) {
        labels.put(column, lists.get(list++));
      }
    }
    return Optional.of(labels);
  }

  private boolean fits(int column, int list, boolean listsToSpare) {
    return list < lists.size()
        && (listsToSpare || categorical.get(column))
        && labelsNeeded[column] <= lists.get(list).size();
  }
}
