package dev.cordwood.trainer;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.trainer.data.Schemas;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// What a data set's features and classes are. Immutable: each `with` method returns a changed
/// copy.
public final class Schema implements Serializable {
  private static final long serialVersionUID = 1;

  private final int featureCount;
  private final String[] names;
  private final TreeMap<Integer, List<String>> categories;
  private final String[] classNames;
  private final boolean absentIsZero;

  /// Null in a schema that version 0.1.0 serialised.
  private final @Nullable TreeMap<Integer, ValueFormat> formats;

  private Schema(
      int featureCount,
      List<String> names,
      Map<Integer, List<String>> categories,
      List<String> classNames,
      boolean absentIsZero,
      Map<Integer, ValueFormat> formats) {
    this.featureCount = featureCount;
    this.names = names.toArray(String[]::new);
    this.categories = new TreeMap<>(categories);
    this.classNames = classNames.toArray(String[]::new);
    this.absentIsZero = absentIsZero;
    this.formats = new TreeMap<>(formats);
  }

  /// Numeric features without names.
  public static Schema of(int featureCount) {
    if (featureCount < 1) {
      throw new DataException("there must be at least one feature, not " + featureCount);
    }
    return new Schema(featureCount, List.of(), Map.of(), List.of(), false, Map.of());
  }

  /// Numeric features with these names.
  public static Schema of(List<String> names) {
    return new Schema(
        of(names.size()).featureCount,
        distinct("feature", names),
        Map.of(),
        List.of(),
        false,
        Map.of());
  }

  /// The features and classes of a forest, for data to evaluate it on or to train more rounds with.
  public static Schema of(Forest forest) {
    Map<Integer, List<String>> categories = new HashMap<>();
    Model model = ForestAccess.modelOf(forest);
    PackedForest packed = model.packed();
    for (int node = 0; node < packed.count(Section.NODES); node++) {
      int tag = PackedNode.tag(packed.nodes(), node);
      if (PackedNode.has(tag, PackedNode.CATEGORICAL)) {
        categories.put(packed.inputColumn(PackedNode.feature(tag)), List.of());
      }
    }
    model.metadata().features().hashed().forEach(feature -> categories.put(feature, List.of()));
    categories.putAll(model.metadata().features().categories());
    return new Schema(
        forest.featureCount(),
        forest.featureNames(),
        categories,
        forest.classNames(),
        forest.absentValue() == 0 && forest.source().equals(Schemas.SOURCE),
        model.metadata().features().formats());
  }

  /// Makes a feature categorical: its values are whole numbers that stand for categories. `labels`
  /// names the codes from 0 on, and may be empty.
  public Schema withCategories(int feature, List<String> labels) {
    Map<Integer, List<String>> changed = new HashMap<>(categories);
    changed.put(Objects.checkIndex(feature, featureCount), distinct("category", labels));
    Map<Integer, ValueFormat> others = new HashMap<>(valueFormats());
    others.remove(feature);
    return new Schema(featureCount, featureNames(), changed, classNames(), absentIsZero, others);
  }

  /// Says that a numeric feature holds dates or amounts, in the units that [ValueFormat] names. A
  /// forest trained on it then also reads the feature from text.
  public Schema withValueFormat(int feature, ValueFormat format) {
    if (isCategorical(Objects.checkIndex(feature, featureCount))) {
      throw new DataException("feature " + feature + " is categorical, and so has no format");
    }
    Map<Integer, ValueFormat> changed = new HashMap<>(valueFormats());
    changed.put(feature, Objects.requireNonNull(format));
    return new Schema(
        featureCount, featureNames(), categories, classNames(), absentIsZero, changed);
  }

  /// Names the classes, which the targets number from 0.
  public Schema withClasses(List<String> classNames) {
    return new Schema(
        featureCount,
        featureNames(),
        categories,
        distinct("class", classNames),
        absentIsZero,
        valueFormats());
  }

  /// Says that the rows come from sparse data, such as LibSVM, with 0 for each absent entry. A
  /// forest trained on them has an [Forest#absentValue] of 0. Where training learns no side for
  /// missing values, it sends them the way of 0, so XGBoost agrees with it on sparse input.
  public Schema withAbsentAsZero() {
    return new Schema(featureCount, featureNames(), categories, classNames(), true, valueFormats());
  }

  /// What an entry that sparse data leaves out stands for: 0, or NaN for a missing value.
  public double absentValue() {
    return absentIsZero ? 0 : Double.NaN;
  }

  /// The number of values in a row.
  public int featureCount() {
    return featureCount;
  }

  /// The name of each feature, or none.
  public List<String> featureNames() {
    return List.of(names);
  }

  /// Whether a feature's values are category codes.
  public boolean isCategorical(int feature) {
    return categories.containsKey(feature);
  }

  /// The labels of a feature's codes, or none.
  public List<String> categories(int feature) {
    return categories.getOrDefault(feature, List.of());
  }

  /// The format of each feature that holds dates or amounts.
  public Map<Integer, ValueFormat> valueFormats() {
    return formats == null ? Map.of() : Collections.unmodifiableMap(formats);
  }

  /// The name of each class, or none.
  public List<String> classNames() {
    return List.of(classNames);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Schema that
        && featureCount == that.featureCount
        && Arrays.equals(names, that.names)
        && absentIsZero == that.absentIsZero
        && categories.equals(that.categories)
        && valueFormats().equals(that.valueFormats())
        && Arrays.equals(classNames, that.classNames);
  }

  @Override
  public int hashCode() {
    return Objects.hash(featureCount, featureNames(), categories, classNames(), absentIsZero);
  }

  private static List<String> distinct(String kind, List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new DataException("the " + kind + " name " + Refusal.quote(name) + " occurs twice");
      }
    }
    return List.copyOf(names);
  }
}
