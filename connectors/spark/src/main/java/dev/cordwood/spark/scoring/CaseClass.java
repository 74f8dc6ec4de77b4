package dev.cordwood.spark.scoring;

import java.util.List;
import scala.Product;

/// What Scala writes for a case class. Spark copies a node of a plan by passing these fields to its
/// public constructor.
public interface CaseClass extends Product {
  /// The constructor's arguments.
  List<Object> fields();

  @Override
  default Object productElement(int index) {
    return fields().get(index);
  }

  @Override
  default int productArity() {
    return fields().size();
  }

  @Override
  default boolean canEqual(Object other) {
    return getClass().isInstance(other);
  }
}
