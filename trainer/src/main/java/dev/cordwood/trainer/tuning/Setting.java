package dev.cordwood.trainer.tuning;

import static dev.cordwood.trainer.tuning.ValueKind.COUNT;
import static dev.cordwood.trainer.tuning.ValueKind.FLAG;
import static dev.cordwood.trainer.tuning.ValueKind.GROUPS;
import static dev.cordwood.trainer.tuning.ValueKind.LONG;
import static dev.cordwood.trainer.tuning.ValueKind.NAMES;
import static dev.cordwood.trainer.tuning.ValueKind.NUMBER;
import static dev.cordwood.trainer.tuning.ValueKind.NUMBERS;
import static dev.cordwood.trainer.tuning.ValueKind.TEXT;

import dev.cordwood.trainer.support.JsonText;
import java.util.List;

/// Every setting that can be given by name, with the names that LightGBM, XGBoost and scikit-learn
/// have for the same thing. Users' files hold these names, so none may change.
enum Setting {
  LEARNER(TEXT, ""),
  LOSS(TEXT, "objective"),
  DELTA(NUMBER, "huber_slope"),
  QUANTILE(NUMBERS, "quantile_alpha"),
  POWER(NUMBER, "tweedie_variance_power"),
  FOCAL_GAMMA(NUMBER, ""),
  FOCAL_ALPHA(NUMBERS, ""),
  ROUNDS(
      COUNT, "n_estimators num_boost_round num_iterations num_round num_rounds num_trees max_iter"),
  LEARNING_RATE(NUMBER, "eta shrinkage_rate"),
  DEPTH_WISE(FLAG, ""),
  MAX_LEAVES(COUNT, "num_leaves max_leaf_nodes"),
  MAX_DEPTH(COUNT, ""),
  MAX_BINS(COUNT, "max_bin"),
  MIN_LEAF_ROWS(COUNT, "min_data_in_leaf min_child_samples min_samples_leaf min_data"),
  MIN_LEAF_HESSIAN(NUMBER, "min_sum_hessian_in_leaf min_child_weight"),
  MIN_GAIN(NUMBER, "min_gain_to_split min_split_gain min_split_loss"),
  L1(NUMBER, "lambda_l1 reg_alpha"),
  L2(NUMBER, "lambda_l2 reg_lambda lambda l2_regularization"),
  ROW_SHARE(NUMBER, "bagging_fraction subsample"),
  FEATURE_SHARE(NUMBER, "feature_fraction colsample_bytree"),
  SPLIT_FEATURE_SHARE(NUMBER, "feature_fraction_bynode colsample_bynode"),
  GOSS(FLAG, ""),
  GOSS_TOP(NUMBER, ""),
  GOSS_REST(NUMBER, ""),
  ERA_AGREEMENT(NUMBER, ""),
  INCREASING(NAMES, ""),
  DECREASING(NAMES, ""),
  INTERACTION(GROUPS, ""),
  CLASS_WEIGHT(NAMES, ""),
  VALIDATION_SHARE(NUMBER, "validation_fraction"),
  EARLY_STOPPING(COUNT, "early_stopping_round early_stopping_rounds n_iter_no_change"),
  METRIC(TEXT, "eval_metric"),
  INTERVAL(NUMBER, ""),
  CONSTANT_WIDTH(FLAG, ""),
  CALIBRATION(TEXT, ""),
  CALIBRATION_SHARE(NUMBER, ""),
  SEED(LONG, "random_state random_seed"),
  THREADS(COUNT, "num_threads n_jobs nthread");

  final ValueKind kind;
  private final String aliases;

  Setting(ValueKind kind, String aliases) {
    this.kind = kind;
    this.aliases = aliases;
  }

  List<String> aliases() {
    return ValueKind.items(aliases, " ");
  }

  /// Such as `max-leaves`.
  @Override
  public String toString() {
    return JsonText.spell(this);
  }
}
