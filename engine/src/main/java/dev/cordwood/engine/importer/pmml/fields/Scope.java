package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.RowCheck;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The fields that one model, or the body of one function, can name. Each is worked out when it is
/// first used, so what no score depends on is neither computed nor refused.
public final class Scope {
  public final Document document;

  /// 1 for the rows that reach this model.
  final Expression isReached;

  /// Whether anything outside the model can read its outputs.
  public final boolean hasReaders;

  /// Whether the document has no result where this model has none.
  public boolean isIndispensable;

  private final @Nullable Scope parent;
  private final Map<String, Supplier<Value>> definitions = new HashMap<>();
  private final Map<String, Value> known = new HashMap<>();
  private final Map<String, Value> settled = new HashMap<>();
  private final Set<String> underWay = new HashSet<>();

  /// For the outermost model, or a function.
  public Scope(Document document) {
    this(document, null, document.logic.always, true, true);
  }

  private Scope(
      Document document,
      @Nullable Scope parent,
      Expression isReached,
      boolean isIndispensable,
      boolean hasReaders) {
    this.document = document;
    this.parent = parent;
    this.isReached = isReached;
    this.isIndispensable = isIndispensable;
    this.hasReaders = hasReaders;
  }

  /// For a segment that is used where a test is 1.
  ///
  /// @param isNeeded whether this model has no result where the segment has none
  /// @param passesOutputsOn whether the segment's outputs can be read outside it
  public Scope inner(Expression isUsed, boolean isNeeded, boolean passesOutputsOn) {
    boolean isAlwaysNeeded = isIndispensable && isNeeded && isUsed.equals(document.logic.always);
    return new Scope(
        document, this, document.logic.and(isReached, isUsed), isAlwaysNeeded, passesOutputsOn);
  }

  public @Nullable Scope parent() {
    return parent;
  }

  public void define(String name, Supplier<Value> definition) {
    definitions.put(name, definition);
    known.remove(name);
    settled.remove(name);
  }

  public void define(Element derivedField) {
    define(derivedField.required("name"), () -> new Transformations(this).derive(derivedField));
  }

  /// Defines a field, and gives the way to it for an enclosing scope.
  public Supplier<Value> defineOutput(String name, Supplier<Value> definition, Element place) {
    define(name, definition);
    return () -> field(name, place);
  }

  /// The field that an attribute names.
  public Value field(Element user, String attribute) {
    return field(user.required(attribute), user);
  }

  public Value field(String name, Element user) {
    Value value = known.get(name);
    if (value != null) {
      return value;
    }
    Supplier<Value> definition = definitions.get(name);
    if (definition == null && parent != null) {
      return parent.field(name, user);
    } else if (definition == null) {
      throw user.damaged("the model has no field " + Refusal.quote(name));
    } else if (!underWay.add(name)) {
      throw user.damaged("the field " + Refusal.quote(name) + " is defined by itself");
    }
    value = document.limits.nested(definition);
    underWay.remove(name);
    known.put(name, value);
    return value;
  }

  /// As [#field(Element, String)], for a model to read: rows for which it fails are refused.
  public Value input(Element user, String attribute) {
    Value value = field(user, attribute);
    if (document.isRefused(value.fails())) {
      return value;
    }
    return settled.computeIfAbsent(user.required(attribute), name -> settle(value, name));
  }

  /// Refuses the rows for which a value fails. After the trees, it can only be made missing.
  private Value settle(Value value, String name) {
    if (Logic.readsTrees(value.fails())) {
      return document.values.replace(value, value.fails(), Double.NaN);
    }
    refuse(
        value.fails(),
        "the field %s cannot be computed, since a value is missing or invalid"
            .formatted(Refusal.quote(name)));
    return value;
  }

  /// Refuses the rows that reach this model and for which a test of their columns is 1.
  public void refuse(Expression test, String problem) {
    Expression where = Logic.readsTrees(isReached) ? test : document.logic.and(isReached, test);
    document.refuse(where, RowCheck.NO_COLUMN, problem);
  }
}
