package dev.cordwood.engine.model;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ModelException;
import dev.cordwood.engine.labels.LabelRule;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/// Lets Cordwood's other modules pass between a public [Forest] and its [Model].
public abstract class ForestAccess {
  private static volatile @Nullable ForestAccess installed;

  protected ForestAccess() {}

  /// Called once, by [Forest].
  public static void install(ForestAccess access) {
    installed = access;
  }

  /// A forest that takes over the model. `name` stands for it in messages.
  public static Forest forestOf(Model model, String name) {
    return get().wrap(model, name);
  }

  /// The model lives only while the forest is open and reachable.
  public static Model modelOf(Forest forest) {
    return get().unwrap(forest);
  }

  /// The rule of a feature that takes labels.
  public static LabelRule ruleOf(Forest forest, int feature) {
    return get().rule(forest, feature);
  }

  /// What users catch for a refusal of the model called `name`.
  public static ModelException exceptionOf(Refusal refusal, String name) {
    return get().explain(refusal, name);
  }

  protected abstract ModelException explain(Refusal refusal, String name);

  protected abstract Forest wrap(Model model, String name);

  protected abstract Model unwrap(Forest forest);

  protected abstract LabelRule rule(Forest forest, int feature);

  private static ForestAccess get() {
    if (installed == null) {
      try {
        MethodHandles.lookup().ensureInitialized(Forest.class);
      } catch (IllegalAccessException impossible) {
        throw new AssertionError(impossible);
      }
    }
    return requireNonNull(installed);
  }
}
