package dev.cordwood.engine.labels;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// Lets cells settle which columns own a model's [LabelLists].
///
/// A reading misfits a cell when it takes a listed label for a number, which rules the reading out;
/// when it leaves a label unseen; or when it puts a number outside the values of training. Any
/// table may have misfits of the last two kinds, so they seldom overturn the usual reading.
public final class ListOwners {
  private static final long OUT_OF_RANGE = 1;
  private static final long UNSEEN = 1L << 20;
  private static final long RULED_OUT = 1L << 44;

  /// The reading to use.
  ///
  /// @param reading the owners' columns
  /// @param isCertain false when the cells fit another reading that gives other scores
  /// @param servesTheseCells true when such readings differ only in columns that have no cells
  public record Verdict(List<Integer> reading, boolean isCertain, boolean servesTheseCells) {}

  private final LabelLists given;
  private final Optional<List<Integer>> usual;

  /// Trimmed on both sides, since padding says nothing of who owns a list.
  private final List<StoredLabels> lists;

  /// `usual` is the reading that the file alone suggests.
  public ListOwners(LabelLists given, Optional<List<Integer>> usual) {
    this.given = given;
    this.usual = usual;
    this.lists =
        given.lists().stream()
            .map(labels -> StoredLabels.trimming(labels.stream().map(Spellings::trim).toList()))
            .toList();
  }

  /// `cellsOfColumn` gives distinct cells that are not missing. The verdict is empty when there is
  /// no usual reading to keep, and the cells leave several.
  public Optional<Verdict> settle(IntFunction<Collection<String>> cellsOfColumn) {
    List<Collection<String>> cells =
        given.candidates().stream().map(each -> cellsOfColumn.apply(each.column())).toList();
    long[] without =
        IntStream.range(0, cells.size()).mapToLong(i -> costAsNumbers(i, cells.get(i))).toArray();
    Readings.Costs costs =
        (candidate, list) ->
            list == Readings.NO_LIST
                ? without[candidate]
                : costAsLabels(list, cells.get(candidate));
    Readings best = new Readings(given, costs);
    long usualCost = usual.map(best::costOf).orElse(RULED_OUT);
    IntPredicate filled = candidate -> !cells.get(candidate).isEmpty();
    if (usualCost < RULED_OUT && !overturns(best, usualCost)) {
      boolean isBest = usualCost == best.leastCost();
      return Optional.of(
          new Verdict(usual.orElseThrow(), isBest && best.agree(), isBest && best.agreeOn(filled)));
    }
    if (usualCost < RULED_OUT) {
      return Optional.of(
          new Verdict(best.cheapest(), best.leastCost() == 0, best.leastCost() == 0));
    }
    if (!best.agreeOn(filled)) {
      return Optional.empty();
    }
    Readings byLabels =
        new Readings(given, (candidate, list) -> costs.of(candidate, list) / UNSEEN);
    return Optional.of(new Verdict(best.cheapest(), byLabels.agree(), byLabels.agreeOn(filled)));
  }

  /// The usual reading must leave labels unseen, and the best one none, with fewer misfits in all.
  private static boolean overturns(Readings best, long usualCost) {
    long usualMisfits = usualCost / UNSEEN + usualCost % UNSEEN;
    return usualCost >= UNSEEN && best.leastCost() < usualMisfits && best.agree();
  }

  /// Whether a list that the candidate at an index could own has the label.
  public boolean isListed(int candidate, String label) {
    for (int list = 0; list < lists.size(); list++) {
      if (given.candidates().get(candidate).canOwn(given.lists().get(list))
          && lists.get(list).knows(label)) {
        return true;
      }
    }
    return false;
  }

  private long costAsLabels(int list, Collection<String> cells) {
    return UNSEEN * cells.stream().filter(cell -> !lists.get(list).knows(cell)).count();
  }

  private long costAsNumbers(int candidate, Collection<String> cells) {
    long cost = 0;
    for (String cell : cells) {
      BigDecimal number = Spellings.number(cell);
      if (number != null) {
        cost += given.candidates().get(candidate).excludes(number.doubleValue()) ? OUT_OF_RANGE : 0;
      } else if (!Spellings.isTruth(cell)) {
        cost += isListed(candidate, cell) ? RULED_OUT : UNSEEN;
      }
    }
    return cost;
  }
}
