package dev.cordwood.trainer.state;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.SplitMeasure;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;

/// The ids by which files name the constants of an enum. They are spelled out, so that renaming a
/// constant changes no file.
///
/// @param <E> the enum
public final class StoredIds<E extends Enum<E>> {
  /// Two kinds of learner store these.
  public static final StoredIds<SplitMeasure> SPLIT_MEASURES =
      new StoredIds<>(
          Map.of(
              SplitMeasure.GINI, "GINI",
              SplitMeasure.INFORMATION_GAIN, "INFORMATION_GAIN",
              SplitMeasure.GAIN_RATIO, "GAIN_RATIO"));

  private final Map<E, String> ids;
  private final Map<String, E> constants = new HashMap<>();

  /// Every constant needs an id of its own.
  public StoredIds(Map<E, String> ids) {
    this.ids = new EnumMap<>(ids);
    ids.forEach((constant, id) -> constants.put(id, constant));
    EnumSet<E> lacking = EnumSet.complementOf(EnumSet.copyOf(constants.values()));
    if (!lacking.isEmpty()) {
      throw new IllegalStateException(lacking + " must have a stored id that no other has");
    }
  }

  public String idOf(E constant) {
    return requireNonNull(ids.get(constant));
  }

  /// The constant that has an id.
  ///
  /// @throws IllegalArgumentException if none has
  public E constantOf(String id) {
    E constant = constants.get(id);
    if (constant == null) {
      throw new IllegalArgumentException(Refusal.quote(id) + " is none of " + ids.values());
    }
    return constant;
  }
}
