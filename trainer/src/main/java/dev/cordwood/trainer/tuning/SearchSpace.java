package dev.cordwood.trainer.tuning;

import static dev.cordwood.trainer.tuning.Setting.FEATURE_SHARE;
import static dev.cordwood.trainer.tuning.Setting.L2;
import static dev.cordwood.trainer.tuning.Setting.LEARNING_RATE;
import static dev.cordwood.trainer.tuning.Setting.MAX_DEPTH;
import static dev.cordwood.trainer.tuning.Setting.MAX_LEAVES;
import static dev.cordwood.trainer.tuning.Setting.MIN_LEAF_ROWS;
import static dev.cordwood.trainer.tuning.Setting.ROUNDS;
import static dev.cordwood.trainer.tuning.Setting.ROW_SHARE;
import static dev.cordwood.trainer.tuning.Setting.SPLIT_FEATURE_SHARE;
import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.SamplingRules;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.support.ResultParts;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/// The settings that a search varies, as the axes of a unit cube.
final class SearchSpace {
  static final int MAX_ROUNDS = 2000;

  /// From here on, a low learning rate costs more time than it is worth.
  private static final int MANY_ROWS = 100_000;

  private static final int MANY_FEATURES = 100;

  /// What can be searched, and where a trainer holds it. The others would change the bins, the
  /// folds or what a score means.
  private static final Map<Setting, ToDoubleFunction<GbdtSettings>> SEARCHABLE =
      new EnumMap<>(Setting.class);

  static {
    SEARCHABLE.put(ROUNDS, GbdtSettings::rounds);
    SEARCHABLE.put(LEARNING_RATE, GbdtSettings::learningRate);
    SEARCHABLE.put(MAX_LEAVES, all -> all.growth().maxLeaves());
    SEARCHABLE.put(MAX_DEPTH, all -> all.growth().maxDepth());
    SEARCHABLE.put(MIN_LEAF_ROWS, all -> all.growth().minLeafRows());
    SEARCHABLE.put(Setting.MIN_LEAF_HESSIAN, all -> all.growth().minLeafHessian());
    SEARCHABLE.put(Setting.MIN_GAIN, all -> all.growth().minGain());
    SEARCHABLE.put(Setting.L1, all -> all.growth().l1());
    SEARCHABLE.put(L2, all -> all.growth().l2());
    SEARCHABLE.put(ROW_SHARE, all -> all.sampling().rowShare());
    SEARCHABLE.put(FEATURE_SHARE, all -> all.sampling().featureShare());
    SEARCHABLE.put(SPLIT_FEATURE_SHARE, all -> all.sampling().splitFeatureShare());
    SEARCHABLE.put(Setting.ERA_AGREEMENT, all -> all.growth().eraAgreement());
  }

  private final GbdtTrainer base;
  private final Map<Setting, SearchRange> given;
  private final Map<Setting, SearchRange> axes;
  private final boolean followsCurves;

  /// `given` are the user's own ranges.
  SearchSpace(
      GbdtTrainer base,
      Set<Setting> kept,
      Map<Setting, SearchRange> given,
      int rows,
      int features) {
    GbdtSettings own = SettingsAccess.of(base);
    GbdtTrainer.Builder learner =
        own.bagging() ? GbdtTrainer.randomForest() : GbdtTrainer.builder();
    GbdtSettings defaults = SettingsAccess.of(learner.depthWise(own.growth().depthWise()).build());
    this.base = base;
    this.given = given;
    this.axes = own.bagging() ? forestRanges(rows, features) : boostingRanges(own, rows, features);
    axes.keySet()
        .removeIf(
            setting ->
                kept.contains(setting) || valueOf(setting, own) != valueOf(setting, defaults));
    // A run that has a validation share cannot watch a fold's rows too, and no curve shows what a
    // calibration will make of the model, or what its interval will be.
    Metric<?> metric = own.metric();
    this.followsCurves =
        axes.containsKey(ROUNDS)
            && !given.containsKey(ROUNDS)
            && own.validationShare() == 0
            && own.calibration() == Calibration.NONE
            && !(own.coverage() > 0 && metric != null && ResultParts.takesEnds(metric));
    if (followsCurves) {
      axes.remove(ROUNDS);
    }
    axes.putAll(given);
  }

  /// @throws IllegalArgumentException unless the trainer could take the values of the range
  static void check(GbdtTrainer trainer, Setting setting, SearchRange range) {
    if (!SEARCHABLE.containsKey(setting)) {
      throw new IllegalArgumentException(
          "%s cannot be searched; those that can are %s"
              .formatted(
                  setting,
                  SEARCHABLE.keySet().stream()
                      .map(Setting::toString)
                      .collect(Collectors.joining(", "))));
    }
    for (double value : range.givenValues()) {
      NamedSettings one = NamedSettings.none().with(setting, value);
      if (((Number) one.get(setting).orElseThrow()).doubleValue() != value) {
        throw new IllegalArgumentException("a range of " + setting + " must start above 0");
      }
      GbdtTrainer unused = one.applyTo(trainer.toBuilder()).build();
    }
  }

  GbdtTrainer base() {
    return base;
  }

  GbdtTrainer trainerWith(NamedSettings settings) {
    return settings.applyTo(base.toBuilder()).build();
  }

  /// Whether the number of rounds is no axis, but is read off each trial's learning curves.
  boolean followsCurves() {
    return followsCurves;
  }

  int dimensions() {
    return axes.size();
  }

  Map<String, SearchRange> ranges() {
    Map<String, SearchRange> named = new LinkedHashMap<>();
    if (followsCurves) {
      named.put(ROUNDS.toString(), SearchRange.linear(1, MAX_ROUNDS));
    }
    axes.forEach((setting, range) -> named.put(setting.toString(), range));
    return Collections.unmodifiableMap(named);
  }

  /// The trainer's own values, moved into any ranges that the user gave.
  NamedSettings first() {
    NamedSettings first = NamedSettings.none();
    for (Setting setting : axes.keySet()) {
      double own = valueOf(setting, SettingsAccess.of(base));
      if (given.containsKey(setting)) {
        first = first.with(setting, rangeOf(setting).nearest(own));
      } else if (setting != SPLIT_FEATURE_SHARE || own != SamplingRules.BY_TASK) {
        first = first.with(setting, own);
      }
    }
    return first;
  }

  NamedSettings settingsAt(double[] point) {
    List<Setting> order = List.copyOf(axes.keySet());
    return settingsOf(setting -> rangeOf(setting).valueAt(point[order.indexOf(setting)]));
  }

  double[] pointOf(NamedSettings settings) {
    return axes.keySet().stream()
        .mapToDouble(setting -> rangeOf(setting).positionOf(valueOf(setting, settings)))
        .toArray();
  }

  /// A trial's settings without a number of rounds that came from its curves.
  NamedSettings sampledPart(NamedSettings settings) {
    return settingsOf(setting -> valueOf(setting, settings));
  }

  private NamedSettings settingsOf(ToDoubleFunction<Setting> valueOf) {
    NamedSettings settings = NamedSettings.none();
    for (Setting setting : axes.keySet()) {
      double value = valueOf.applyAsDouble(setting);
      settings = settings.with(setting, setting.kind == ValueKind.COUNT ? Math.rint(value) : value);
    }
    return settings;
  }

  private SearchRange rangeOf(Setting setting) {
    return requireNonNull(axes.get(setting));
  }

  private static double valueOf(Setting setting, GbdtSettings settings) {
    return requireNonNull(SEARCHABLE.get(setting)).applyAsDouble(settings);
  }

  private double valueOf(Setting setting, NamedSettings settings) {
    return settings
        .get(setting)
        .map(value -> ((Number) value).doubleValue())
        .orElseGet(() -> valueOf(setting, SettingsAccess.of(base)));
  }

  /// More trees never hurt a random forest, so their number is left to the user.
  private static Map<Setting, SearchRange> forestRanges(int rows, int features) {
    Map<Setting, SearchRange> usual = new EnumMap<>(Setting.class);
    usual.put(MIN_LEAF_ROWS, SearchRange.log(1, Math.clamp(rows / 100, 5, 50)));
    usual.put(ROW_SHARE, SearchRange.linear(0.4, 1));
    if (features > 1) {
      usual.put(SPLIT_FEATURE_SHARE, SearchRange.log(features < MANY_FEATURES ? 0.1 : 0.02, 1));
    }
    return usual;
  }

  private static Map<Setting, SearchRange> boostingRanges(
      GbdtSettings own, int rows, int features) {
    Map<Setting, SearchRange> usual = new EnumMap<>(Setting.class);
    usual.put(ROUNDS, own.patience() > 0 ? SearchRange.of(MAX_ROUNDS) : SearchRange.log(50, 1000));
    usual.put(
        LEARNING_RATE, rows < MANY_ROWS ? SearchRange.log(0.02, 0.2) : SearchRange.log(0.04, 0.3));
    int fewestLeaves = Math.clamp(rows / 4000, 3, 31);
    int mostLeaves = Math.clamp(rows / 40, 8, rows < MANY_ROWS ? 255 : 1023);
    if (own.growth().depthWise()) {
      usual.put(MAX_DEPTH, SearchRange.linear(depthFor(fewestLeaves), depthFor(mostLeaves) + 2));
    } else {
      usual.put(MAX_LEAVES, SearchRange.log(fewestLeaves, mostLeaves));
    }
    usual.put(MIN_LEAF_ROWS, SearchRange.log(2, Math.clamp(rows / 20, 5, 200)));
    usual.put(L2, SearchRange.log(0.01, 30));
    if (own.sampling().gossTop() == 0) {
      usual.put(ROW_SHARE, SearchRange.linear(0.5, 1));
    }
    if (features > 1) {
      usual.put(FEATURE_SHARE, SearchRange.linear(features < MANY_FEATURES ? 0.3 : 0.1, 1));
    }
    return usual;
  }

  private static int depthFor(int leaves) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(leaves - 1);
  }
}
