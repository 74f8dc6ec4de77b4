package dev.cordwood.engine.fields;

import dev.cordwood.engine.labels.LabelBytes;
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
final class UnsettledCells {
  private static final String REMEDY = "name them with Forest.withLabelledColumns";

  /// What all rows of a forest share.
  static final class Lists {
    private final Features features;
    private final List<LabelLists.Candidate> candidates;
    private final int[] columns;
    private final ListOwners owners;
    private final Map<List<Integer>, @Nullable StoredLabels[]> rules = new ConcurrentHashMap<>();
    private final AtomicBoolean warned = new AtomicBoolean();

    /// The reading that rows have settled on, if any has yet.
    private volatile @Nullable StoredLabels @Nullable [] settled;

    Lists(Features features) {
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
  private final LabelBytes bytes = new LabelBytes();
  private final double[] numbers;
  private final @Nullable String[] labels;

  /// What a number that is finer than float64 lacks.
  private final long[] remainders;

  /// Each slot's last code, and the rule that gave it; null once the cell has changed. So a cell
  /// that the rows of a batch share is looked up once.
  private final double[] codes;

  private final @Nullable StoredLabels[] codedBy;

  UnsettledCells(Lists lists) {
    this.lists = lists;
    this.numbers = new double[lists.columns.length];
    this.labels = new String[numbers.length];
    this.remainders = new long[numbers.length];
    this.codes = new double[numbers.length];
    this.codedBy = new StoredLabels[numbers.length];
  }

  /// There is a slot for each feature that could own a list.
  int slotCount() {
    return numbers.length;
  }

  int featureOf(int slot) {
    return lists.columns[slot];
  }

  /// Below 0 for a feature that can own no list.
  int slotOf(int feature) {
    return Arrays.binarySearch(lists.columns, feature);
  }

  /// @throws IllegalArgumentException if the label cannot be meant for the slot
  void requireAccepted(int slot, String label) {
    @Nullable StoredLabels[] rules = lists.settled;
    if (rules != null && rules[slot] == null && !lists.owners.isListed(slot, label)) {
      throw FeatureLabels.noLabelsFor(lists.features, lists.columns[slot]);
    }
  }

  /// `number` is NaN for text, and `label` is null for a number.
  void set(int slot, double number, @Nullable String label) {
    set(slot, number, label, 0);
  }

  void setWhole(int slot, long whole) {
    double number = (double) whole;
    // The largest round up to 2^63, which is no long.
    set(
        slot,
        number,
        Spellings.isWhole(number) ? null : Long.toString(whole),
        whole - (long) number);
  }

  @SuppressWarnings("ReferenceEquality") // An equal label is only looked up again.
  private void set(int slot, double number, @Nullable String label, long remainder) {
    if (labels[slot] != label
        || Double.compare(numbers[slot], number) != 0
        || remainders[slot] != remainder) {
      numbers[slot] = number;
      labels[slot] = label;
      remainders[slot] = remainder;
      codedBy[slot] = null;
    }
  }

  /// Writes the cells' values into their places in a row that begins at `start`.
  ///
  /// @throws IllegalArgumentException if the cells fit no reading, or several
  @SuppressWarnings("ReferenceEquality")
  void writeTo(double[] row, int start) {
    @Nullable StoredLabels[] rules = lists.settled;
    @Nullable StoredLabels[] reading = rules != null && fits(rules) ? rules : settle();
    for (int slot = 0; slot < numbers.length; slot++) {
      StoredLabels rule = reading[slot];
      if (rule == null && isText(slot)) {
        throw FeatureLabels.noLabelsFor(lists.features, lists.columns[slot]);
      }
      if (rule != null && codedBy[slot] != rule) {
        codes[slot] = code(slot, rule);
        codedBy[slot] = rule;
      }
      row[start + lists.columns[slot]] = rule == null ? numbers[slot] : codes[slot];
    }
  }

  private double code(int slot, StoredLabels rule) {
    String label = labels[slot];
    if (label != null) {
      return rule.code(label);
    }
    if (remainders[slot] != 0) {
      return rule.codeOfWhole(whole(slot), bytes);
    }
    return Double.isNaN(numbers[slot]) ? Double.NaN : rule.codeOfNumber(numbers[slot], bytes);
  }

  private long whole(int slot) {
    return (long) numbers[slot] + remainders[slot];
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
    if (labels[slot] != null || Double.isNaN(numbers[slot])) {
      return labels[slot];
    }
    return remainders[slot] != 0 ? Long.toString(whole(slot)) : Spellings.of(numbers[slot]);
  }

  private boolean isText(int slot) {
    return labels[slot] != null && Double.isNaN(numbers[slot]);
  }
}
