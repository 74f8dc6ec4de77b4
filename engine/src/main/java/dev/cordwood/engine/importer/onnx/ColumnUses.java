package dev.cordwood.engine.importer.onnx;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.onnx.TensorCell.Raw;
import dev.cordwood.engine.pipeline.InputColumn;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/// Notes how a graph uses its columns of text and integers.
///
/// An integer column that is only encoded gets labels, which keeps 64-bit ids exact. One that is
/// also computed with cannot, and a text column that nothing reads is not asked of the user. Both
/// show only once the graph is evaluated, which is then done again with that knowledge.
final class ColumnUses {
  /// A cell of one of the graph's inputs.
  record Place(String input, int index) {}

  private final Map<InputColumn, Place> places = new HashMap<>();
  private final Set<Place> texts = new HashSet<>();
  private final Set<Place> encoded = new HashSet<>();
  private final Set<Place> computed = new HashSet<>();

  /// Whether an earlier evaluation has filled the sets.
  private boolean settled;

  TensorCell add(Place place, InputColumn column, boolean isText) {
    places.put(column, place);
    if (isText) {
      texts.add(place);
    }
    return new Raw(column, isText);
  }

  Expression asNumber(InputColumn column) {
    computed.add(placeOf(column));
    return column.value();
  }

  InputColumn asLabels(InputColumn column) {
    encoded.add(placeOf(column));
    return column;
  }

  boolean mayHaveLabels(InputColumn column) {
    return !settled || !computed.contains(placeOf(column));
  }

  boolean isUnreadText(Place place) {
    return settled && texts.contains(place) && !encoded.contains(place);
  }

  /// Ends an evaluation, and says whether it must be repeated.
  boolean settle() {
    boolean repeat =
        !settled && !(Collections.disjoint(encoded, computed) && encoded.containsAll(texts));
    settled = true;
    return repeat;
  }

  /// Gives a label to each text column that has none, as it would otherwise be read as numbers.
  void markTextColumns() {
    places.forEach(
        (column, place) -> {
          if (texts.contains(place) && column.labels().isEmpty()) {
            column.code("");
          }
        });
  }

  private Place placeOf(InputColumn column) {
    return requireNonNull(places.get(column));
  }
}
