package dev.cordwood.engine.labels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// The cheapest readings of some [LabelLists], found as in sequence alignment: each candidate in
/// turn takes the next list, or goes without.
public final class Readings {
  /// Stands for the list of a candidate that goes without.
  public static final int NO_LIST = -1;

  /// The cost of a choice that is ruled out.
  public static final long NEVER = Long.MAX_VALUE / 4;

  private static final long MAX_CELLS = 1 << 22;

  /// What it costs that the candidate at an index takes a list, or [#NO_LIST].
  @FunctionalInterface
  public interface Costs {
    long of(int candidate, int list);
  }

  private final LabelLists given;
  private final Costs costs;
  private final int candidateCount;
  private final int listCount;

  /// `rest[c][l]` is the least cost of giving the lists from `l` on to the candidates from `c` on.
  private final long[][] rest;

  /// The lists must be [#isSmallEnough].
  public Readings(LabelLists given, Costs costs) {
    this.given = given;
    this.costs = costs;
    this.candidateCount = given.candidates().size();
    this.listCount = given.lists().size();
    this.rest = new long[candidateCount + 1][listCount + 1];
    Arrays.fill(rest[candidateCount], 0, listCount, NEVER);
    for (int candidate = candidateCount - 1; candidate >= 0; candidate--) {
      for (int list = 0; list <= listCount; list++) {
        rest[candidate][list] = Math.min(ifTaking(candidate, list), ifPassing(candidate, list));
      }
    }
  }

  public static boolean isSmallEnough(LabelLists given) {
    return (given.candidates().size() + 1L) * (given.lists().size() + 1L) <= MAX_CELLS;
  }

  public boolean exist() {
    return leastCost() < NEVER;
  }

  long leastCost() {
    return rest[0][0];
  }

  long costOf(List<Integer> reading) {
    long total = 0;
    for (int candidate = 0, list = 0; candidate < candidateCount; candidate++) {
      boolean takes =
          list < listCount && reading.get(list) == given.candidates().get(candidate).column();
      total = Math.min(NEVER, total + costs.of(candidate, takes ? list++ : NO_LIST));
    }
    return total;
  }

  /// One of the cheapest readings, which must [#exist]. It leans to the categorical columns.
  public List<Integer> cheapest() {
    List<Integer> owners = new ArrayList<>();
    for (int index = 0; index < candidateCount; index++) {
      LabelLists.Candidate candidate = given.candidates().get(index);
      long taking = ifTaking(index, owners.size());
      long passing = ifPassing(index, owners.size());
      if (taking < passing || (taking == passing && candidate.categorical())) {
        owners.add(candidate.column());
      }
    }
    return owners;
  }

  /// Whether there are cheapest readings, and all give the same values to every cell.
  public boolean agree() {
    return agreeOn(unused -> true);
  }

  /// As [#agree], for some of the candidates.
  boolean agreeOn(IntPredicate candidates) {
    List<List<String>> effects = given.lists().stream().map(Readings::effectOf).toList();
    Set<Integer> nextLists = Set.of(0);
    for (int candidate = 0; candidate < candidateCount && exist(); candidate++) {
      Set<Integer> after = new HashSet<>();
      Set<List<String>> choices = new HashSet<>();
      for (int list : nextLists) {
        if (ifTaking(candidate, list) == rest[candidate][list]) {
          after.add(list + 1);
          choices.add(effects.get(list));
        }
        if (ifPassing(candidate, list) == rest[candidate][list]) {
          after.add(list);
          choices.add(List.of());
        }
      }
      if (choices.size() > 1 && candidates.test(candidate)) {
        return false;
      }
      nextLists = after;
    }
    return exist();
  }

  /// The labels 0, 1, 2... are their own codes, so they do what no list does.
  private static List<String> effectOf(List<String> labels) {
    boolean areCodes =
        IntStream.range(0, labels.size())
            .allMatch(code -> labels.get(code).matches(code + "(\\.0)?"));
    return areCodes ? List.of() : labels;
  }

  private long ifTaking(int candidate, int list) {
    return list < listCount
            && rest[candidate + 1][list + 1] < NEVER
            && given.candidates().get(candidate).canOwn(given.lists().get(list))
        ? Math.min(NEVER, costs.of(candidate, list) + rest[candidate + 1][list + 1])
        : NEVER;
  }

  private long ifPassing(int candidate, int list) {
    return Math.min(NEVER, costs.of(candidate, NO_LIST) + rest[candidate + 1][list]);
  }
}
