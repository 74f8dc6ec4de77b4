package dev.cordwood.engine.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The input that a forest expects.
///
/// @param count the values in a row, used by the trees or not
/// @param names one for each value, or none when the model has no real names
/// @param categories the labels of each column that has them; a label's code is its position
/// @param labelProblem why the model's labels cannot be tied to columns; empty when they can
/// @param absentIsZero whether an entry that sparse input leaves out is 0 rather than missing
/// @param hashed the columns whose value is the [LabelHash] of a label
public record Features(
    int count,
    List<String> names,
    Map<Integer, List<String>> categories,
    String labelProblem,
    boolean absentIsZero,
    Set<Integer> hashed) {

  public Features {
    names = List.copyOf(names);
    categories = Collections.unmodifiableMap(new TreeMap<>(categories));
    hashed = Collections.unmodifiableSet(new TreeSet<>(hashed));
    if (Limits.check(count, Limits.MAX_FEATURES, "features") == 0) {
      throw Refusal.damaged("it declares " + count + " features");
    }
    if (!names.isEmpty() && names.size() != count) {
      throw Refusal.damaged("it has " + names.size() + " names for " + count + " features");
    }
    for (int column : Stream.concat(categories.keySet().stream(), hashed.stream()).toList()) {
      if (column < 0 || column >= count) {
        throw Refusal.damaged("it has labels for feature " + column + " of " + count);
      }
    }
  }

  /// Unnamed features without labels.
  public static Features numbered(int count, boolean absentIsZero) {
    return new Features(count, List.of(), Map.of(), "", absentIsZero, Set.of());
  }

  /// The feature's name, or `f` and its position.
  public String name(int column) {
    return names.isEmpty() ? "f" + column : names.get(column);
  }

  public double absentValue() {
    return absentIsZero ? 0 : Double.NaN;
  }

  /// Drops names that a library made up: `prefix` followed by each position.
  public static List<String> realNames(List<String> names, String prefix) {
    boolean madeUp =
        IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(prefix + i));
    return madeUp ? List.of() : names;
  }
}
