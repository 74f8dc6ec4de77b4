package dev.cordwood.engine.model;

import dev.cordwood.engine.labels.HashedLabels;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Recovers from a CatBoost model the hashes of the labels that it was trained on.
///
/// A one-hot split names its label. A [CounterTable] has a key for every label of training, and a
/// key is the sum of its parts, each times an odd factor, modulo 2^64. So given the other parts,
/// the last can be solved for, and a wrong guess at them almost never leaves a 32-bit hash. That
/// also reaches a feature that the trees use only in combination with others.
public final class TrainingHashes {
  private static final long MAX_GUESSES = 1 << 22;
  private static final int[] TRUTH_VALUES = {0, 1};

  private final Map<Integer, Set<Integer>> tested = new HashMap<>();
  private final Map<Integer, int[]> counted = new HashMap<>();

  /// The tables that are yet to be solved, which few callers need.
  private List<CounterTable> unsolved;

  /// Reads the nodes at once, since labels may be looked up after those are freed.
  public TrainingHashes(Model model) {
    this.unsolved = model.counters().tables();
    addOneHotSplits(model.packed());
  }

  public synchronized HashedLabels ruleFor(int column) {
    unsolved.stream()
        .sorted(Comparator.comparingInt(table -> table.parts.length))
        .forEach(this::add);
    unsolved = List.of();
    int[] all = counted.get(column);
    IntStream hashes =
        IntStream.concat(
            testedIn(column).stream().mapToInt(Integer::intValue),
            all == null ? IntStream.empty() : Arrays.stream(all));
    return new HashedLabels(hashes.sorted().distinct().toArray(), all != null);
  }

  private Set<Integer> testedIn(int column) {
    return tested.computeIfAbsent(column, key -> new HashSet<>());
  }

  private void addOneHotSplits(PackedForest forest) {
    for (int node = 0; node < forest.count(Section.NODES); node++) {
      int tag = PackedNode.tag(forest.nodes(), node);
      if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
        int set = PackedNode.valueBits(forest.nodes(), node);
        Set<Integer> hashes = testedIn(forest.inputColumn(PackedNode.feature(tag)));
        for (int i = forest.setStart(set); i < forest.setEnd(set); i++) {
          hashes.add((int) forest.setMember(i));
        }
      }
    }
  }

  private void add(CounterTable table) {
    List<Integer> unknown = new ArrayList<>();
    for (int at = 0; at < table.parts.length; at++) {
      CounterTable.Part part = table.parts[at];
      if (part.kind() == CounterTable.Kind.IS_LABEL) {
        testedIn(part.column()).add((int) part.operand());
      } else if (part.kind() == CounterTable.Kind.LABEL && !counted.containsKey(part.column())) {
        unknown.add(at);
      }
    }
    int[] hashes = unknown.size() == 1 ? solve(table, unknown.getFirst()) : null;
    if (hashes != null) {
      counted.put(table.parts[unknown.getFirst()].column(), hashes);
    }
  }

  /// The values of one part; null if the others have too many.
  private int @Nullable [] solve(CounterTable table, int wanted) {
    long[] guesses = {0};
    long undo = 1;
    long factor = CounterTable.MULTIPLIER;
    for (int at = table.parts.length - 1; at >= 0; at--) {
      factor *= CounterTable.MULTIPLIER;
      undo *= at >= wanted ? CounterTable.INVERSE : 1;
      if (at != wanted) {
        CounterTable.Part part = table.parts[at];
        int[] values =
            part.kind() == CounterTable.Kind.LABEL
                ? counted.getOrDefault(part.column(), new int[0])
                : TRUTH_VALUES;
        if ((long) guesses.length * values.length > MAX_GUESSES / (table.keys.length + 1)) {
          return null;
        }
        guesses = sums(guesses, values, factor);
      }
    }
    IntStream.Builder hashes = IntStream.builder();
    for (long key : table.keys) {
      for (long guess : guesses) {
        long hash = (key - guess) * undo * CounterTable.INVERSE;
        if (hash == (int) hash) {
          hashes.add((int) hash);
        }
      }
    }
    return hashes.build().sorted().distinct().toArray();
  }

  private static long[] sums(long[] earlier, int[] values, long factor) {
    return Arrays.stream(earlier)
        .flatMap(sum -> Arrays.stream(values).mapToLong(value -> sum + factor * value))
        .toArray();
  }
}
