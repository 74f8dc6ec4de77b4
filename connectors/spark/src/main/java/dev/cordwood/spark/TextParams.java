package dev.cordwood.spark;

import dev.cordwood.trainer.support.LossSpec;
import dev.cordwood.trainer.support.MetricChoice;
import java.io.Serializable;
import org.apache.spark.ml.param.Param;
import scala.Function1;

/// Parameters whose values are strings. Each states its class, by which Spark Connect converts the
/// value that a client sends.
final class TextParams {
  /// Throws for a wrong value, with a message that lists the right ones.
  private interface Check extends Function1<String, Object>, Serializable {}

  private TextParams() {}

  static Param<String> column(String owner, String name, String doc) {
    return new Param<>(owner, name, doc, String.class);
  }

  static Param<String> loss(String owner) {
    Check check = name -> new LossSpec(name).loss() != null;
    return new Param<>(owner, "loss", LossSpec.NAMES, check, String.class);
  }

  static Param<String> metricName(String owner) {
    Check check = name -> MetricChoice.named(name) != null;
    return new Param<>(owner, "metricName", MetricChoice.NAMES, check, String.class);
  }
}
