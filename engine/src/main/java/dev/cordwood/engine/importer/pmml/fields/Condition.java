package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import org.jspecify.annotations.Nullable;

/// A predicate, as a test of one field. One that reads several fields tests a computed truth value.
///
/// @param field what it tests; null if it is the same for all rows
/// @param holds the values for which it is true
/// @param ifMissing what it is when the field is missing, or always if there is no field
public record Condition(@Nullable Value field, NumberSet holds, Truth ifMissing) {
  public static final Condition TRUE = new Condition(null, NumberSet.ALL, Truth.TRUE);
  static final Condition FALSE = new Condition(null, NumberSet.NONE, Truth.FALSE);

  /// The values of PMML's three-valued logic.
  public enum Truth {
    FALSE,
    UNKNOWN,
    TRUE
  }

  /// Whether it reads no other field than this one.
  public boolean readsOnly(@Nullable Value other) {
    return field == null || (other != null && field.expression().equals(other.expression()));
  }

  /// 1 where it is true, and 0 where it is false or unknown.
  public Expression isTrue(Logic logic) {
    if (field == null) {
      return ifMissing == Truth.TRUE ? logic.always : logic.never;
    }
    Expression isMember = logic.isIn(field, holds);
    return ifMissing == Truth.TRUE ? logic.or(isMember, logic.isMissing(field)) : isMember;
  }

  public Expression isUnknown(Logic logic) {
    return field != null && ifMissing == Truth.UNKNOWN ? logic.isMissing(field) : logic.never;
  }
}
