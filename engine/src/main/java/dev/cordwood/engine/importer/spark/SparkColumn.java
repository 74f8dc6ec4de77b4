package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Expression;
import java.util.List;

/// A column of the data frame that passes through a pipeline: a number or a vector.
///
/// @param elements one, unless it is a vector
/// @param isNull 1 in the rows in which the whole column is missing
record SparkColumn(List<Element> elements, boolean isVector, Expression isNull) {
  /// One number, with what Spark's attributes say of it.
  ///
  /// @param name within a vector, or empty
  /// @param indexCount unless 0, the number is known to be whole, and from 0 to below this. Checks
  ///   that cannot fail are left out on its word.
  /// @param labels what the first of those indices stand for, if that is known
  record Element(Expression value, String name, int indexCount, List<String> labels) {
    Element(Expression value) {
      this(value, "", 0, List.of());
    }

    Element(Expression value, int indexCount) {
      this(value, "", indexCount, List.of());
    }

    Element named(String name) {
      return new Element(value, name, indexCount, labels);
    }
  }

  static SparkColumn ofNumber(Element element, Expression isNull) {
    return new SparkColumn(List.of(element), false, isNull);
  }

  /// The value of a column that is no vector.
  Expression value() {
    return elements.getFirst().value();
  }

  List<Expression> values() {
    return elements.stream().map(Element::value).toList();
  }

  int width() {
    return elements.size();
  }
}
