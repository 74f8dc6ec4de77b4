package dev.cordwood.server.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.HeldModel;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.table.cells.NumberParser;
import dev.cordwood.table.read.ColumnNames;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What one version of a model takes and gives. It stays usable after that version is closed.
public final class Signature {
  /// What [#find] gives for a name that is no feature's.
  public static final int UNKNOWN = -1;

  public enum FeatureKind {
    NUMBERS,
    /// Stored labels, none of which spells a number or a truth value.
    WORDS,
    /// Other stored labels.
    LABELS,
    /// Any label, through CatBoost's hash.
    HASHED,
    /// Numbers, or perhaps labels: see [UnownedLabels].
    UNSETTLED
  }

  final UnownedLabels unowned;

  /// Otherwise a client that sends values by position may mean those of an older version.
  final boolean keptItsFeatures;

  private final long version;
  private final String versionText;
  private final boolean isNamed;
  private final List<String> features;
  private final FeatureKind[] kinds;
  private final @Nullable ValueFormat[] formats;
  private final Map<String, Integer> byExactName = new HashMap<>();
  private final Map<String, Integer> byLooseName = new HashMap<>();
  private final Map<Output, Integer> widths = new EnumMap<>(Output.class);
  private final List<String> classNames;

  /// `before` is that of another version that has been asked, if there is one.
  Signature(HeldModel model, @Nullable Signature before) {
    Forest forest = model.forest();
    int count = forest.featureCount();
    this.version = model.version();
    this.versionText = Long.toString(version);
    this.isNamed = !forest.featureNames().isEmpty();
    this.features = IntStream.range(0, count).mapToObj(forest::featureName).toList();
    this.keptItsFeatures =
        before == null
            || (before.keptItsFeatures
                && (!isNamed || !before.isNamed || before.features.equals(features)));
    this.unowned = new UnownedLabels(forest);
    this.kinds = new FeatureKind[count];
    this.formats = new ValueFormat[count];
    Arrays.setAll(formats, feature -> forest.valueFormat(feature).orElse(null));
    Arrays.setAll(kinds, feature -> kindOf(forest, feature));
    for (int feature = 0; feature < count; feature++) {
      // A name that several features share finds none.
      byExactName.merge(features.get(feature), feature, (first, second) -> UNKNOWN);
      byLooseName.merge(
          ColumnNames.keys(features.get(feature)).getFirst(), feature, (first, second) -> UNKNOWN);
      if (!isNamed) {
        byLooseName.put("column_" + feature, feature);
        byLooseName.put(Integer.toString(feature), feature);
      }
    }
    model.outputs().forEach(output -> widths.put(output, model.outputWidth(output)));
    this.classNames = areIndices(forest.classNames()) ? List.of() : forest.classNames();
  }

  /// Whether the names are just `0`, `1` and so on.
  static boolean areIndices(List<String> names) {
    return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(Integer.toString(i)));
  }

  long versionNumber() {
    return version;
  }

  public String version() {
    return versionText;
  }

  /// Whether the model has names of its own for its [#features].
  public boolean isNamed() {
    return isNamed;
  }

  public List<String> features() {
    return features;
  }

  public FeatureKind kindOf(int feature) {
    return kinds[feature];
  }

  /// Null unless the feature holds dates or amounts.
  @Nullable ValueFormat formatOf(int feature) {
    return formats[feature];
  }

  /// A feature by name, as a table's column finds it: an exact match wins, and otherwise letter
  /// case is ignored, and a space equals an underscore.
  public int find(String name) {
    Integer exact = byExactName.get(name);
    if (exact != null) {
      return exact;
    }
    // LightGBM keeps a name's padding as underscores, so the form with it comes first.
    for (String key : ColumnNames.keys(name).reversed()) {
      Integer alike = byLooseName.get(key);
      if (alike != null) {
        return alike;
      }
    }
    return ColumnNames.identifierOf(name).map(byLooseName::get).orElse(UNKNOWN);
  }

  /// The outputs that the model can give, with each one's number of values for a row.
  public Map<Output, Integer> widths() {
    return widths;
  }

  /// What stands for each class of [Output#LABEL]; empty when that is its number.
  public List<String> classNames() {
    return classNames;
  }

  private FeatureKind kindOf(Forest forest, int feature) {
    if (!unowned.hasLikelyOwners() || !forest.takesLabels(feature)) {
      return unowned.mayOwn(feature) ? FeatureKind.UNSETTLED : FeatureKind.NUMBERS;
    }
    List<String> labels = forest.categories(feature);
    if (labels.isEmpty()) {
      return FeatureKind.HASHED;
    }
    return labels.stream().map(String::strip).anyMatch(NumberParser::looksNumeric)
        ? FeatureKind.LABELS
        : FeatureKind.WORDS;
  }
}
