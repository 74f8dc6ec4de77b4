package dev.cordwood.engine.fields;

import dev.cordwood.engine.labels.LabelLists;
import dev.cordwood.engine.labels.ListOwners;
import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Features;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/// A `Row`'s cells in the columns that could own one of a model's [LabelLists]. They are kept as
/// they were given, since a later cell may show that another reading is the right one. The row then
/// settles it as a table of one row would. That is slow, so the forest's rows then keep the reading
/// for as long as it fits them.
public final class UnsettledCells {
  private static final String REMEDY = "name them with Forest.withLabelledColumns";

  /// What all rows of a forest share.
  public static final class Lists {
    private final Features features;
    private final List<LabelLists.Candidate> candidates;
    private final int[] columns;
    private final ListOwners owners;
    private final Map<List<Integer>, @Nullable StoredLabels[]> rules = new ConcurrentHashMap<>();
    private final AtomicBoolean warned = new AtomicBoolean();

    /// The reading that rows have settled on, if any has yet.
    private volatile @Nullable StoredLabels @Nullable [] settled;

    public Lists(Features features) {
      this.features = features;
      this.candidates = features.labelLists().candidates();
      this.columns = candidates.stream().mapToInt(LabelLists.Candidate::column).toArray();
      this.owners = features.listOwners();
    }

    /// Each candidate's labels under a reading, or null for one that takes numbers.
    private @Nullable StoredLabels[] rulesOf(List<Integer> reading) {
      return rules.computeIfAbsent(
          reading,
          key -> {
            Map<Integer, List<String>> owned = features.labelLists().ownedBy(reading);
            @Nullable StoredLabels[] each = new StoredLabels[columns.length];
            for (int slot = 0; slot < columns.length; slot++) {
              List<String> labels = owned.get(columns[slot]);
              each[slot] = labels == null ? null : StoredLabels.of(labels);
            }
            return each;
          });
    }
  }

  private final Lists lists;
  private final double[] numbers;
  private final @Nullable String[] labels;

  public UnsettledCells(Lists lists) {
    this.lists = lists;
    this.numbers = new double[lists.columns.length];
    this.labels = new String[numbers.length];
    clear();
  }

  public void clear() {
    Arrays.fill(numbers, Double.NaN);
    Arrays.fill(labels, null);
  }

  /// Where a feature is kept; below 0 if it can own no list.
  public int slotOf(int feature) {
    return Arrays.binarySearch(lists.columns, feature);
  }

  /// Whether the label could be meant for a slot.
  public boolean accepts(int slot, String label) {
    @Nullable StoredLabels[] rules = lists.settled;
    return rules == null || rules[slot] != null || lists.owners.isListed(slot, label);
  }

  /// `number` is NaN for text. `label` is null for a number, unless that is finer than float64.
  public void set(int slot, double number, @Nullable String label) {
    numbers[slot] = number;
    labels[slot] = label;
  }

  /// Writes the cells' values into their places.
  ///
  /// @throws IllegalArgumentException if the cells fit no reading, or several
  public void writeTo(double[] row) {
    @Nullable StoredLabels[] rules = lists.settled;
    @Nullable StoredLabels[] reading = rules != null && fits(rules) ? rules : settle();
    for (int slot = 0; slot < numbers.length; slot++) {
      StoredLabels rule = reading[slot];
      if (rule == null && isText(slot)) {
        throw FeatureIndex.noLabelsFor(lists.features, lists.columns[slot]);
      }
      String label = rule == null ? null : cell(slot);
      row[lists.columns[slot]] = rule == null || label == null ? numbers[slot] : rule.code(label);
    }
  }

  private boolean fits(@Nullable StoredLabels[] reading) {
    for (int slot = 0; slot < numbers.length; slot++) {
      boolean misfits =
          reading[slot] == null
              && (isText(slot)
                  || (lists.candidates.get(slot).excludes(numbers[slot])
                      && lists.owners.isListed(slot, Spellings.of(numbers[slot]))));
      if (misfits) {
        return false;
      }
    }
    return true;
  }

  private @Nullable StoredLabels[] settle() {
    ListOwners.Verdict verdict =
        lists
            .owners
            .settle(this::cellsOf)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the row does not show which features own the model's label lists; "
                            + REMEDY));
    Optional<List<Integer>> usual = lists.features.usualReading();
    if (usual.isPresent()
        && !usual.get().equals(verdict.reading())
        && !disproves(lists.rulesOf(usual.get()))) {
      verdict = new ListOwners.Verdict(usual.get(), false, false);
    }
    @Nullable StoredLabels[] reading = lists.rulesOf(verdict.reading());
    boolean isDoubtful = !verdict.servesTheseCells();
    boolean isUsual = usual.filter(verdict.reading()::equals).isPresent();
    if (verdict.isCertain() || (isDoubtful && isUsual && lists.settled == null)) {
      lists.settled = reading;
    }
    if (isDoubtful && !lists.warned.getAndSet(true)) {
      System.getLogger("dev.cordwood")
          .log(
              System.Logger.Level.WARNING,
              "Cordwood gave a LightGBM model's label lists to %s. If other features own them, %s."
                  .formatted(
                      verdict.reading().stream().map(lists.features::name).toList(), REMEDY));
    }
    return reading;
  }

  /// One unseen number among number labels is too little to go by. A number among words is not.
  private boolean disproves(@Nullable StoredLabels[] reading) {
    for (int slot = 0; slot < numbers.length; slot++) {
      StoredLabels rule = reading[slot];
      if (rule != null && !rule.areValues() && !Double.isNaN(numbers[slot])) {
        return true;
      }
    }
    return !fits(reading);
  }

  private Collection<String> cellsOf(int column) {
    String cell = cell(slotOf(column));
    return cell == null ? List.of() : List.of(cell);
  }

  private @Nullable String cell(int slot) {
    return labels[slot] != null || Double.isNaN(numbers[slot])
        ? labels[slot]
        : Spellings.of(numbers[slot]);
  }

  private boolean isText(int slot) {
    return labels[slot] != null && Double.isNaN(numbers[slot]);
  }
}
