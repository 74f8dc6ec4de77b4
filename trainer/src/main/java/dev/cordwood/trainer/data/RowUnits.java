package dev.cordwood.trainer.data;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.data.SplitRule.Kind;
import dev.cordwood.trainer.loss.FittedLoss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// A data set as the units that a [SplitStrategy] never parts: rows, queries, groups or moments. It
/// deals them into holdouts and folds, and the seed decides which go where.
public final class RowUnits {
  /// Ascending row numbers to train on, and to validate on.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Fold(int[] training, int[] validation) {}

  /// The stream of draws, beside those of `SamplingRules`.
  private static final int DRAWS = 2;

  private static final int UNUSED = -1;

  private final SplitRule rule;
  private final String noun;
  private final int[] unitOfRow;

  /// The rows of each unit that have weight.
  private final int[] sizes;

  /// The units that have weight, by stratum, the rarest first. Each stratum is shuffled; units that
  /// follow time are one stratum, the latest first.
  private final List<int[]> strata;

  private RowUnits(SplitRule rule, Labels labels, FittedLoss loss, long seed) {
    boolean hasQueries = labels.groups().length > 0;
    this.rule = rule;
    this.noun =
        rule.kind() == Kind.TIME
            ? "different times"
            : hasQueries || rule.kind() == Kind.GROUP ? "groups" : "rows";
    this.unitOfRow = unitsOfRows(rule, labels);
    this.sizes = new int[Arrays.stream(unitOfRow).max().orElseThrow() + 1];
    for (int row = 0; row < unitOfRow.length; row++) {
      sizes[unitOfRow[row]] += labels.weight(row) > 0 ? 1 : 0;
    }
    int[] order =
        rule.followsTime()
            ? IntStream.range(0, sizes.length).map(unit -> sizes.length - 1 - unit).toArray()
            : Shuffles.of(sizes.length, Draws.bits(seed, DRAWS));
    int[] weighted = Arrays.stream(order).filter(unit -> sizes[unit] > 0).toArray();
    this.strata =
        rule.kind() == Kind.STRATIFIED || (rule.kind() == Kind.GROUP && loss.classifies())
            ? Strata.of(weighted, unitOfRow, labels, loss.classifies())
            : List.of(weighted);
  }

  /// The units of rows that have these labels.
  ///
  /// @throws DataException if the split is not one of these rows
  public static RowUnits of(SplitStrategy split, Labels labels, FittedLoss loss, long seed) {
    return new RowUnits(((SplitRule) split).resolved(loss.classifies()), labels, loss, seed);
  }

  /// The ascending rows of a holdout for each share, which may be 0. By time, the first is the
  /// latest.
  ///
  /// @throws DataException if nothing would be left to train on
  public List<int[]> holdouts(double... shares) {
    int[] partOfUnit = unassigned();
    int[] taken = new int[strata.size()];
    for (int part = 0; part < shares.length; part++) {
      int seen = 0;
      int held = 0;
      for (int stratum = 0; stratum < taken.length && shares[part] > 0; stratum++) {
        int[] units = strata.get(stratum);
        seen += units.length;
        // Rounding the running total lets the largest stratum make up for the rare ones.
        int count =
            rule.followsTime()
                ? unitsHolding((int) Math.ceil(shares[part] * rowCount()), units, taken[stratum])
                : (int) Math.ceil(shares[part] * seen) - held;
        if (taken.length > 1) {
          count = Math.min(Math.max(1, count), units.length - 1 - taken[stratum]);
        }
        for (int i = taken[stratum]; i < Math.min(units.length, taken[stratum] + count); i++) {
          partOfUnit[units[i]] = part;
        }
        taken[stratum] += count;
        held += count;
      }
      if (shares[part] > 0 && held == 0) {
        throw new DataException("the data has too few " + noun + " of each class to hold any out");
      }
    }
    int allHeld = Arrays.stream(taken).sum();
    if (allHeld >= unitCount()) {
      throw new DataException(
          "the data has too few %s to hold out %d and still train".formatted(noun, allHeld));
    }
    return IntStream.range(0, shares.length)
        .mapToObj(part -> rowsWhere(partOfUnit, other -> other == part))
        .toList();
  }

  /// Each unit validates one fold, and trains the others. By time, the units are cut into one block
  /// more than there are folds, and each block but the first validates what the earlier ones train.
  ///
  /// @throws DataException if there are too few units
  public List<Fold> folds(int count) {
    int blocks = rule.followsTime() ? count + 1 : count;
    if (unitCount() < blocks) {
      throw new DataException(
          "%d folds need %d %s or more, and the data has %d"
              .formatted(count, blocks, noun, unitCount()));
    }
    int[] blockOfUnit = rule.followsTime() ? blocksInTime(blocks) : dealt(blocks);
    List<Fold> folds = new ArrayList<>();
    for (int block = blocks - count; block < blocks; block++) {
      int own = block;
      folds.add(
          new Fold(
              rowsWhere(blockOfUnit, other -> rule.followsTime() ? other < own : other != own),
              rowsWhere(blockOfUnit, other -> other == own)));
    }
    return folds;
  }

  /// Gives each unit, large ones first, to the block with the fewest rows of its stratum.
  private int[] dealt(int blocks) {
    int[] blockOfUnit = unassigned();
    int[] totals = new int[blocks];
    for (int[] units : strata) {
      int[] rows = new int[blocks];
      for (int unit : largestFirst(units)) {
        int best = 0;
        for (int block = 1; block < blocks; block++) {
          if (rows[block] < rows[best]
              || (rows[block] == rows[best] && totals[block] < totals[best])) {
            best = block;
          }
        }
        blockOfUnit[unit] = best;
        rows[best] += sizes[unit];
        totals[best] += sizes[unit];
      }
    }
    return blockOfUnit;
  }

  private int[] largestFirst(int[] units) {
    return Arrays.stream(units).allMatch(unit -> sizes[unit] == 1)
        ? units
        : Arrays.stream(units)
            .boxed()
            .sorted(Comparator.comparingInt(unit -> -sizes[unit]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  private int[] blocksInTime(int blocks) {
    int[] blockOfUnit = unassigned();
    int[] units = strata.getFirst();
    int rowsLeft = rowCount();
    for (int block = blocks - 1, at = 0; block >= 0; block--) {
      int end =
          Math.min(at + unitsHolding(rowsLeft / (block + 1), units, at), units.length - block);
      for (; at < end; at++) {
        blockOfUnit[units[at]] = block;
        rowsLeft -= sizes[units[at]];
      }
    }
    return blockOfUnit;
  }

  /// The fewest units from a place on that have so many rows.
  private int unitsHolding(int rows, int[] units, int from) {
    int end = from;
    for (int found = 0; found < rows && end < units.length; end++) {
      found += sizes[units[end]];
    }
    return end - from;
  }

  private int unitCount() {
    return strata.stream().mapToInt(units -> units.length).sum();
  }

  private int rowCount() {
    return Arrays.stream(sizes).sum();
  }

  private int[] unassigned() {
    int[] parts = new int[sizes.length];
    Arrays.fill(parts, UNUSED);
    return parts;
  }

  private int[] rowsWhere(int[] partOfUnit, IntPredicate wanted) {
    return IntStream.range(0, unitOfRow.length)
        .filter(row -> partOfUnit[unitOfRow[row]] != UNUSED)
        .filter(row -> wanted.test(partOfUnit[unitOfRow[row]]))
        .toArray();
  }

  /// Numbers the units from 0, in the order of their keys, or else of their rows.
  private static int[] unitsOfRows(SplitRule rule, Labels labels) {
    boolean keyed = rule.kind() == Kind.GROUP || rule.kind() == Kind.TIME;
    if (keyed && rule.keys().length != labels.rowCount()) {
      throw new DataException(
          "there are %d %ss to divide %d rows by"
              .formatted(rule.keys().length, rule, labels.rowCount()));
    }
    int[] units = keyed ? ranks(rule.keys()) : IntStream.range(0, labels.rowCount()).toArray();
    if (labels.groups().length > 0) {
      int[] starts = labels.groupStarts();
      for (int query = 0; query < starts.length - 1; query++) {
        for (int row = starts[query]; row < starts[query + 1]; row++) {
          if (!keyed) {
            units[row] = query;
          } else if (units[row] != units[starts[query]]) {
            throw new DataException(
                "row %d has another %s than the first of its query, and a query must stay whole"
                    .formatted(row + 1, rule));
          }
        }
      }
    }
    return units;
  }

  private static int[] ranks(double[] keys) {
    double[] sorted = keys.clone();
    Arrays.sort(sorted);
    double[] distinct =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToDouble(i -> sorted[i])
            .toArray();
    return Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(distinct, key)).toArray();
  }
}
