package dev.cordwood.engine.model;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.labels.ListOwners;
import dev.cordwood.engine.labels.Readings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
/// @param hashed the columns whose value is CatBoost's hash of a label
/// @param labelLists the lists that other columns than those in `categories` could own, if any
/// @param missing a number that marks a missing value, as NaN does; or NaN
/// @param unseenApart the columns in which an unseen label is not missing, but the code after the
///   last
/// @param formats how the columns of dates and amounts were written in training
public record Features(
    int count,
    List<String> names,
    Map<Integer, List<String>> categories,
    String labelProblem,
    boolean absentIsZero,
    Set<Integer> hashed,
    LabelLists labelLists,
    double missing,
    Set<Integer> unseenApart,
    Map<Integer, ValueFormat> formats) {
  public Features(
      int count,
      List<String> names,
      Map<Integer, List<String>> categories,
      String labelProblem,
      boolean absentIsZero,
      Set<Integer> hashed) {
    this(
        count,
        names,
        categories,
        labelProblem,
        absentIsZero,
        hashed,
        LabelLists.NONE,
        Double.NaN,
        Set.of(),
        Map.of());
  }

  public Features {
    names = List.copyOf(names);
    categories = Collections.unmodifiableMap(new TreeMap<>(categories));
    hashed = Collections.unmodifiableSet(new TreeSet<>(hashed));
    unseenApart = Collections.unmodifiableSet(new TreeSet<>(unseenApart));
    formats = Collections.unmodifiableMap(new TreeMap<>(formats));
    if (Limits.check(count, Limits.MAX_FEATURES, "features") == 0) {
      throw Refusal.damaged("it declares " + count + " features");
    }
    if (!names.isEmpty() && names.size() != count) {
      throw Refusal.damaged("it has " + names.size() + " names for " + count + " features");
    }
    List<Integer> candidates =
        labelLists.candidates().stream().map(LabelLists.Candidate::column).toList();
    for (int column :
        Stream.of(categories.keySet(), hashed, candidates).flatMap(all -> all.stream()).toList()) {
      if (column < 0 || column >= count) {
        throw Refusal.damaged("it has labels for feature " + column + " of " + count);
      }
    }
    for (int column : formats.keySet()) {
      if (column < 0
          || column >= count
          || categories.containsKey(column)
          || hashed.contains(column)) {
        throw Refusal.damaged("it has a format for " + column + ", which is no numeric feature");
      }
    }
    if (!labelLists.isEmpty()
        && (!Readings.isSmallEnough(labelLists)
            || !candidates.equals(List.copyOf(new TreeSet<>(candidates)))
            || (labelProblem.isEmpty() && categories.size() != labelLists.lists().size()))) {
      throw Refusal.damaged("its label lists do not fit its columns");
    }
  }

  /// Unnamed features without labels.
  public static Features numbered(int count, boolean absentIsZero) {
    return new Features(count, List.of(), Map.of(), "", absentIsZero, Set.of());
  }

  public Features withNames(List<String> names) {
    return with(names, categories, labelProblem, labelLists, missing, formats);
  }

  public Features withLabels(
      Map<Integer, List<String>> categories, String labelProblem, LabelLists labelLists) {
    return with(names, categories, labelProblem, labelLists, missing, formats);
  }

  public Features withMissingValue(double missing) {
    return with(names, categories, labelProblem, labelLists, missing, formats);
  }

  public Features withFormats(Map<Integer, ValueFormat> formats) {
    return with(names, categories, labelProblem, labelLists, missing, formats);
  }

  private Features with(
      List<String> names,
      Map<Integer, List<String>> categories,
      String labelProblem,
      LabelLists labelLists,
      double missing,
      Map<Integer, ValueFormat> formats) {
    return new Features(
        count,
        names,
        categories,
        labelProblem,
        absentIsZero,
        hashed,
        labelLists,
        missing,
        unseenApart,
        formats);
  }

  /// The feature's name, or `f` and its position.
  public String name(int column) {
    return names.isEmpty() ? "f" + column : names.get(column);
  }

  public double absentValue() {
    return absentIsZero ? 0 : Double.NaN;
  }

  public boolean hasMarker() {
    return !Double.isNaN(missing);
  }

  /// The columns that own the [#labelLists] unless cells show otherwise.
  public Optional<List<Integer>> usualReading() {
    return labelProblem.isEmpty()
        ? Optional.of(List.copyOf(categories.keySet()))
        : Optional.empty();
  }

  public ListOwners listOwners() {
    return new ListOwners(labelLists, usualReading());
  }

  /// Whether a row that was filled for these features means the same to others.
  public boolean sharesRowsWith(Features other) {
    return count == other.count
        && names.equals(other.names)
        && categories.equals(other.categories)
        && labelProblem.equals(other.labelProblem)
        && hashed.equals(other.hashed)
        && formats.equals(other.formats)
        && unseenApart.equals(other.unseenApart)
        && (labelProblem.isEmpty() || labelLists.lists().equals(other.labelLists.lists()));
  }

  /// Drops names that a library made up: `prefix` followed by each position.
  public static List<String> realNames(List<String> names, String prefix) {
    boolean madeUp =
        IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(prefix + i));
    return madeUp ? List.of() : names;
  }
}
