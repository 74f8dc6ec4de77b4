package dev.cordwood.engine.cord;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.Aggregate;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Pairing;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.util.Arrays;
import java.util.function.Function;

/// The ids under which a `.cord` file stores a model's rules. They are spelled out, so that
/// renaming a constant changes no file. An id is never changed or reused.
final class CordNames {
  private CordNames() {}

  static String of(DecisionRule value) {
    return switch (value) {
      case REGRESSION -> "REGRESSION";
      case BINARY -> "BINARY";
      case BINARY_LOGIT -> "BINARY_LOGIT";
      case MULTICLASS -> "MULTICLASS";
    };
  }

  static String of(Link value) {
    return switch (value) {
      case IDENTITY -> "IDENTITY";
      case SIGMOID -> "SIGMOID";
      case SOFTMAX -> "SOFTMAX";
      case EXP -> "EXP";
      case SOFTPLUS -> "SOFTPLUS";
      case SIGNED_SQUARE -> "SIGNED_SQUARE";
      case STEP -> "STEP";
      case ARGMAX -> "ARGMAX";
      case SORT -> "SORT";
      case CUMULATIVE_SOFTPLUS -> "CUMULATIVE_SOFTPLUS";
      case MEAN_AND_VARIANCE -> "MEAN_AND_VARIANCE";
      case SOFTMAX_OF_NONZERO -> "SOFTMAX_OF_NONZERO";
      case PROBIT -> "PROBIT";
    };
  }

  static String of(Aggregate value) {
    return switch (value) {
      case SUM -> "SUM";
      case AVERAGE -> "AVERAGE";
      case MIN -> "MIN";
      case MAX -> "MAX";
    };
  }

  static String of(Pairing value) {
    return switch (value) {
      case NONE -> "NONE";
      case COMPLEMENT -> "COMPLEMENT";
      case NEGATION -> "NEGATION";
      case ZERO -> "ZERO";
    };
  }

  static String of(Precision value) {
    return switch (value) {
      case FLOAT32 -> "FLOAT32";
      case FLOAT64 -> "FLOAT64";
    };
  }

  static String of(CategoryRule value) {
    return switch (value) {
      case EXACT -> "EXACT";
      case TRUNCATE -> "TRUNCATE";
      case TRUNCATE_IN_RANGE -> "TRUNCATE_IN_RANGE";
      case TRUNCATE_IN_RANGE_ELSE_MISSING -> "TRUNCATE_IN_RANGE_ELSE_MISSING";
    };
  }

  static <E> E parse(E[] values, Function<E, String> ids, Json id) {
    return Arrays.stream(values)
        .filter(value -> ids.apply(value).equals(id.text()))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.tooNew(
                    "it uses "
                        + Refusal.quote(id.text())
                        + ", which this Cordwood lacks; upgrade Cordwood"));
  }
}
