package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.kernels.layout.Precision;
import org.jspecify.annotations.Nullable;

/// What a field or an expression holds for each row, and what is known of that beforehand.
///
/// @param expression the number or code; NaN if it is missing
/// @param labels the meaning of the codes, if it is text
/// @param possible all that it can be, apart from missing. That spares trees their dead branches,
///   and lets a text function be worked out for each label.
/// @param fails 1 for a row whose evaluation is an error. Nothing else then holds for that row.
/// @param domain what the field's declaration says of its values
public record Value(
    Expression expression,
    DataType type,
    @Nullable TextCodes labels,
    NumberSet possible,
    boolean mayBeMissing,
    Expression fails,
    @Nullable Domain domain) {

  /// Other content of the same type.
  public Value with(Expression content, NumberSet possibleNow, boolean mayBeMissingNow) {
    return new Value(content, type, labels, possibleNow, mayBeMissingNow, fails, domain);
  }

  Value withFails(Expression test) {
    return new Value(expression, type, labels, possible, mayBeMissing, test, domain);
  }

  public Value withDomain(Domain declared) {
    return new Value(expression, type, labels, possible, mayBeMissing, fails, declared);
  }

  Value withType(DataType other, @Nullable TextCodes otherLabels) {
    return new Value(expression, other, otherLabels, possible, mayBeMissing, fails, null);
  }

  boolean isText() {
    return labels != null;
  }

  public Precision precision() {
    return labels == null ? type.precision() : labels.precision();
  }

  /// What it equals when it is this text, or NaN if it never does.
  public double codeOf(String text) {
    return labels == null ? type.parse(text) : labels.code(text);
  }

  /// As [#codeOf], for an attribute that must be of the value's type.
  public double codeOf(Element element, String attribute) {
    return labels == null
        ? element.number(attribute, type)
        : labels.code(element.required(attribute));
  }

  String textOf(double code) {
    return labels == null ? type.format(code) : labels.label(code);
  }
}
