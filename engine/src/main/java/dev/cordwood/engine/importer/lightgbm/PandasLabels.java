package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.labels.Readings;
import dev.cordwood.engine.model.Features;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Ties the [LabelLists] of `pandas_categorical` to columns, as far as the file alone can.
final class PandasLabels {
  private static final Pattern WHOLE_RANGE = Pattern.compile("\\[(\\d{1,9}):(\\d{1,9})]");
  private static final String PROBLEM =
      "the file does not say which columns its pandas_categorical lists belong to";

  private final LabelLists lists;

  /// `infos` is the header's `feature_infos`; `declared` has the columns of `categorical_feature`.
  PandasLabels(List<List<String>> labels, List<String> infos, BitSet declared) {
    List<LabelLists.Candidate> candidates = new ArrayList<>();
    for (int column = 0; column < infos.size(); column++) {
      String info = infos.get(column);
      Matcher range = WHOLE_RANGE.matcher(info);
      if (range.matches()) {
        int lowest = Integer.parseInt(range.group(1));
        int highest = Integer.parseInt(range.group(2));
        candidates.add(new LabelLists.Candidate(column, declared.get(column), lowest, highest));
      } else if (info.equals("none")) {
        candidates.add(new LabelLists.Candidate(column, declared.get(column), 0, -1));
      } else if (!info.startsWith("[")) {
        int highest =
            Arrays.stream(info.split(":", -1))
                .mapToInt(code -> (int) Block.number("feature_infos", code))
                .reduce(-1, Math::max);
        candidates.add(new LabelLists.Candidate(column, true, 0, highest));
      }
    }
    this.lists = new LabelLists(labels, candidates);
  }

  /// The features with the usual reading, if there is one, and with the lists if there are others.
  Features addTo(Features features) {
    if (!Readings.isSmallEnough(lists)) {
      return features.withLabels(Map.of(), PROBLEM, LabelLists.NONE);
    }
    Readings all = new Readings(lists, (unusedList, unusedColumn) -> 0);
    if (!all.exist()) {
      return features.withLabels(Map.of(), PROBLEM, LabelLists.NONE);
    }
    Readings usual = usualReadings();
    Readings chosen = usual.agree() ? usual : all;
    List<LabelLists.Candidate> able =
        lists.candidates().stream()
            .filter(candidate -> lists.lists().stream().anyMatch(candidate::canOwn))
            .toList();
    return features.withLabels(
        chosen.agree() ? lists.ownedBy(chosen.cheapest()) : Map.of(),
        chosen.agree() ? "" : PROBLEM,
        able.size() > lists.lists().size() ? new LabelLists(lists.lists(), able) : LabelLists.NONE);
  }

  /// Only categorical columns own lists; or, if there are lists to spare, all of them do.
  private Readings usualReadings() {
    List<LabelLists.Candidate> candidates = lists.candidates();
    boolean listsToSpare =
        lists.lists().size()
            > candidates.stream().filter(LabelLists.Candidate::categorical).count();
    return new Readings(
        lists,
        (index, list) -> {
          boolean categorical = candidates.get(index).categorical();
          boolean unusual =
              list == Readings.NO_LIST
                  ? listsToSpare && categorical
                  : !listsToSpare && !categorical;
          return unusual ? Readings.NEVER : 0;
        });
  }
}
