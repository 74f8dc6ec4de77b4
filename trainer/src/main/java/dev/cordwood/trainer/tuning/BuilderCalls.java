package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.Calibration;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.JsonText;
import dev.cordwood.trainer.support.LossSpec;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Turns [NamedSettings] into calls of a trainer's builder, as the command does with its options.
record BuilderCalls(NamedSettings settings, GbdtTrainer.Builder builder, List<String> features) {
  private static final double GOSS_TOP = 0.2;
  private static final double GOSS_REST = 0.1;

  GbdtTrainer.Builder make() {
    for (Setting setting : Setting.values()) {
      settings.get(setting).ifPresent(value -> call(setting, value));
    }
    return builder;
  }

  private GbdtTrainer.Builder call(Setting setting, Object value) {
    return switch (setting) {
      case LEARNER -> requireLearner((String) value);
      case LOSS -> builder.loss(lossNamed((String) value));
      case DELTA -> requireLoss("pseudo-huber", setting);
      case QUANTILE ->
          settings.get(Setting.LOSS).isEmpty()
              ? builder.loss(lossNamed("quantile"))
              : requireLoss("quantile", setting);
      case POWER -> requireLoss("tweedie", setting);
      case FOCAL_GAMMA, FOCAL_ALPHA -> requireLoss("focal", setting);
      case ROUNDS -> builder.rounds((int) value);
      case LEARNING_RATE -> builder.learningRate((double) value);
      case DEPTH_WISE -> builder.depthWise((boolean) value);
      case MAX_LEAVES -> builder.maxLeaves((int) value);
      case MAX_DEPTH -> builder.maxDepth((int) value);
      case MAX_BINS -> builder.maxBins((int) value);
      case MIN_LEAF_ROWS -> builder.minLeafRows((int) value);
      case MIN_LEAF_HESSIAN -> builder.minLeafHessian((double) value);
      case MIN_GAIN -> builder.minGain((double) value);
      case L1 -> builder.l1((double) value);
      case L2 -> builder.l2((double) value);
      case ROW_SHARE -> builder.rowShare((double) value);
      case FEATURE_SHARE -> builder.featureShare((double) value);
      case SPLIT_FEATURE_SHARE -> builder.splitFeatureShare((double) value);
      case GOSS -> (boolean) value ? goss() : builder;
      case GOSS_TOP, GOSS_REST -> goss();
      case ERA_AGREEMENT -> builder.eraAgreement((double) value);
      case INCREASING -> monotone(setting, 1);
      case DECREASING -> monotone(setting, -1);
      case INTERACTION -> interactions();
      case CLASS_WEIGHT -> classWeights();
      case VALIDATION_SHARE -> builder.validationShare((double) value);
      case EARLY_STOPPING -> builder.earlyStopping((int) value);
      case METRIC -> builder.metric(Metrics.named((String) value));
      case INTERVAL -> builder.interval((double) value);
      case CONSTANT_WIDTH -> builder.constantWidth((boolean) value);
      case CALIBRATION -> builder.calibration(calibrationNamed((String) value));
      case CALIBRATION_SHARE -> builder.calibrationShare((double) value);
      case SEED -> builder.seed((long) value);
      case THREADS -> builder.threads((int) value);
    };
  }

  private Loss lossNamed(String name) {
    return new LossSpec(
            name,
            number(Setting.DELTA),
            numbers(Setting.QUANTILE),
            number(Setting.POWER),
            number(Setting.FOCAL_GAMMA),
            numbers(Setting.FOCAL_ALPHA))
        .loss();
  }

  /// A builder cannot change its learner.
  private GbdtTrainer.Builder requireLearner(String name) {
    if (!List.of("gbdt", "random-forest").contains(name)) {
      throw new IllegalArgumentException(
          "the learner must be gbdt or random-forest, not " + Refusal.quote(name));
    }
    boolean bagging = name.equals("random-forest");
    if (SettingsAccess.of(builder.build()).bagging() != bagging) {
      throw new IllegalArgumentException(
          "these settings are for the learner %s; apply them to GbdtTrainer.%s()"
              .formatted(name, bagging ? "randomForest" : "builder"));
    }
    return builder;
  }

  private static Calibration calibrationNamed(String name) {
    return Stream.of(Calibration.values())
        .filter(method -> JsonText.spell(method).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the calibration must be sigmoid, isotonic or none, not "
                        + Refusal.quote(name)));
  }

  private GbdtTrainer.Builder classWeights() {
    for (String text : texts(Setting.CLASS_WEIGHT)) {
      // A class may be named <=50K.
      int sign = text.lastIndexOf('=');
      if (sign >= 0) {
        Object weight = ValueKind.NUMBER.read("a class's weight", text.substring(sign + 1));
        builder.classWeight(text.substring(0, sign), (double) weight);
      } else if (text.equals("balanced")) {
        builder.balanceClasses(true);
      } else {
        throw new IllegalArgumentException(
            "class-weight takes balanced or CLASS=WEIGHT, not " + Refusal.quote(text));
      }
    }
    return builder;
  }

  private GbdtTrainer.Builder requireLoss(String loss, Setting parameter) {
    if (settings.get(Setting.LOSS).filter(loss::equals).isEmpty()) {
      throw new IllegalArgumentException(parameter + " needs the setting loss = " + loss);
    }
    return builder;
  }

  private GbdtTrainer.Builder goss() {
    return builder.goss(
        Objects.requireNonNullElse(number(Setting.GOSS_TOP), GOSS_TOP),
        Objects.requireNonNullElse(number(Setting.GOSS_REST), GOSS_REST));
  }

  private GbdtTrainer.Builder monotone(Setting setting, int direction) {
    if (!Collections.disjoint(texts(Setting.INCREASING), texts(Setting.DECREASING))) {
      throw new IllegalArgumentException("a feature cannot be both increasing and decreasing");
    }
    texts(setting).forEach(name -> builder.monotone(featureNamed(name), direction));
    return builder;
  }

  private GbdtTrainer.Builder interactions() {
    for (String group : texts(Setting.INTERACTION)) {
      builder.interaction(
          ValueKind.items(group, ",").stream().mapToInt(this::featureNamed).toArray());
    }
    return builder;
  }

  private int featureNamed(String name) {
    if (!features.contains(name)) {
      throw new IllegalArgumentException(
          "a constraint names the feature %s, %s"
              .formatted(
                  Refusal.quote(name),
                  features.isEmpty()
                      ? "so it needs a schema that names its features"
                      : "which the schema lacks"));
    }
    return features.indexOf(name);
  }

  private @Nullable Double number(Setting setting) {
    return (Double) settings.get(setting).orElse(null);
  }

  private double @Nullable [] numbers(Setting setting) {
    List<String> texts = texts(setting);
    return texts.isEmpty() ? null : texts.stream().mapToDouble(Double::parseDouble).toArray();
  }

  private List<String> texts(Setting setting) {
    return ((List<?>) settings.get(setting).orElse(List.of()))
        .stream().map(String::valueOf).toList();
  }
}
