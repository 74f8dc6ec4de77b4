package dev.cordwood.spark;

import dev.cordwood.trainer.support.LossSpec;
import dev.cordwood.trainer.support.MetricChoice;
import java.io.Serializable;
import org.apache.spark.ml.param.Param;
import scala.Function1;
import scala.reflect.ClassTag;

/// Parameters whose values are strings. Each states its class, by which Spark Connect converts the
/// value that a client sends.
final class TextParams {
  /// Throws for a wrong value, with a message that lists the right ones.
  private interface Check extends Function1<String, Object>, Serializable {}

  private TextParams() {}

  static Param<String> column(String owner, String name, String doc) {
    return of(owner, name, doc, value -> true);
  }

  static Param<String> loss(String owner) {
    return of(owner, "loss", LossSpec.NAMES, name -> new LossSpec(name).loss() != null);
  }

  static Param<String> metricName(String owner) {
    return of(owner, "metricName", MetricChoice.NAMES, name -> MetricChoice.named(name) != null);
  }

  private static Param<String> of(String owner, String name, String doc, Check check) {
    try {
      return new Param<>(owner, name, doc, check, String.class);
    } catch (NoSuchMethodError unlinked) {
      return withClassTag(owner, name, doc, check);
    }
  }

  /// Spark 4.0.0 takes the class as a tag, by a constructor that later releases lack.
  @SuppressWarnings("unchecked")
  private static Param<String> withClassTag(String owner, String name, String doc, Check check) {
    try {
      return Param.class
          .getConstructor(String.class, String.class, String.class, Function1.class, ClassTag.class)
          .newInstance(owner, name, doc, check, ClassTag.apply(String.class));
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError("this Spark's Param has no constructor that Cordwood knows", failure);
    }
  }
}
