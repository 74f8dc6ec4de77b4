package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.model.EditDistance;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.boost.grow.GrowthRules;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/// Finds a [Setting] by any of its names, and translates the values that other libraries spell in
/// another way. Letter case, hyphens and underscores do not count in a name.
final class SettingNames {
  private static final Map<String, Setting> SETTINGS = new LinkedHashMap<>();

  /// Names that a guess at their meaning would get wrong.
  private static final Map<String, String> ADVICE =
      Map.of(
          "alpha",
          "'alpha' means different things in different libraries; write l1, quantile or focal-alpha",
          "gamma",
          "'gamma' means different things in different libraries; write min-gain for XGBoost's, or focal-gamma",
          "scaleposweight",
          "in place of 'scale_pos_weight', give class-weight the value CLASS=WEIGHT",
          "isunbalance",
          "in place of 'is_unbalance', give class-weight the value balanced",
          "maxfeatures",
          "in place of 'max_features', give split-feature-share a share of the features",
          "numclass",
          "leave out 'num_class': the targets say how many classes there are",
          "baggingfreq",
          "leave out 'bagging_freq': with a row-share below 1, every round draws its own rows",
          "subsamplefreq",
          "leave out 'subsample_freq': with a row-share below 1, every round draws its own rows");

  /// Each of Cordwood's words, and then the others for it.
  private static final List<String> LOSSES =
      List.of(
          "squared regression regression_l2 l2 mse reg:squarederror squared_error",
          "absolute regression_l1 l1 mae reg:absoluteerror absolute_error",
          "pseudo-huber reg:pseudohubererror",
          "quantile reg:quantileerror",
          "poisson count:poisson",
          "gamma reg:gamma",
          "tweedie reg:tweedie",
          "logistic binary binary:logistic reg:logistic cross_entropy",
          "softmax multiclass multi:softprob",
          "lambdarank rank:ndcg");

  private static final List<String> METRICS =
      List.of(
          "log-loss binary_logloss multi_logloss mlogloss",
          "mae l1",
          "rmse l2_root l2 mse",
          "average-precision average_precision");

  static {
    for (Setting setting : Setting.values()) {
      SETTINGS.put(setting.toString(), setting);
      setting.aliases().forEach(alias -> SETTINGS.put(alias, setting));
    }
  }

  private SettingNames() {}

  /// @throws IllegalArgumentException if there is none, with the nearest name
  static Setting find(String name) {
    return SETTINGS.entrySet().stream()
        .filter(known -> plain(known.getKey()).equals(plain(name)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(adviceFor(name)));
  }

  /// A value of the setting's kind, as Cordwood has it.
  static Object translate(Setting setting, Object value) {
    return switch (setting) {
      case LOSS -> ownWord(LOSSES, ((String) value).toLowerCase(Locale.ROOT));
      case METRIC ->
          ValueKind.items((String) value, ",").stream()
              .map(word -> ownWord(METRICS, word))
              .collect(Collectors.joining(","));
      case LEARNER, CALIBRATION -> ((String) value).toLowerCase(Locale.ROOT).replace('_', '-');
      // For no limit, LightGBM has -1 and XGBoost 0.
      case MAX_DEPTH, MAX_LEAVES -> isAll(value) ? GrowthRules.UNLIMITED : value;
      case THREADS -> isAll(value) ? Runtime.getRuntime().availableProcessors() : value;
      default -> value;
    };
  }

  private static boolean isAll(Object count) {
    return count.equals(0) || count.equals(-1);
  }

  private static String ownWord(List<String> synonyms, String word) {
    return synonyms.stream()
        .map(line -> ValueKind.items(line, " "))
        .filter(words -> words.contains(word))
        .map(List::getFirst)
        .findFirst()
        .orElse(word);
  }

  private static String adviceFor(String name) {
    String nearest =
        SETTINGS.keySet().stream()
            .min(Comparator.comparingInt(known -> EditDistance.between(plain(name), plain(known))))
            .orElseThrow();
    return ADVICE.getOrDefault(
        plain(name),
        "there is no setting "
            + Refusal.quote(name)
            + (EditDistance.between(plain(name), plain(nearest)) <= plain(name).length() / 3 + 1
                ? "; did you mean '" + nearest + "'?"
                : "; the settings are " + String.join(", ", NamedSettings.names())));
  }

  private static String plain(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
  }
}
