package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.pmml.fields.NumberSet;
import dev.cordwood.engine.importer.pmml.fields.Value;
import org.jspecify.annotations.Nullable;

/// What the splits on the way to a node have shown of the fields: a list, with the latest first.
///
/// @param field null at the end of the list
record Knowledge(
    @Nullable Expression field,
    NumberSet possible,
    boolean mayBeMissing,
    @Nullable Knowledge earlier) {

  static final Knowledge NONE = new Knowledge(null, NumberSet.ALL, true, null);

  /// Forgetting what lies further back costs at most a dead branch.
  private static final int MAX_LOOKED_BACK = 256;

  /// The latest entry for a field, or else what holds for it everywhere.
  Knowledge of(Value value) {
    Knowledge entry = this;
    for (int i = 0; entry != null && i < MAX_LOOKED_BACK; i++, entry = entry.earlier) {
      if (value.expression().equals(entry.field)) {
        return entry;
      }
    }
    return NONE.with(value, value.possible(), value.mayBeMissing());
  }

  Knowledge with(Value value, NumberSet stillPossible, boolean mayStillBeMissing) {
    Expression tested = value.expression();
    return new Knowledge(
        tested, stillPossible, mayStillBeMissing, tested.equals(field) ? earlier : this);
  }
}
