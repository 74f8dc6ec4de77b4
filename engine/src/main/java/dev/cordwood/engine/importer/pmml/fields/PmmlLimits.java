package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.model.Limits;
import java.util.function.Supplier;

/// The largest document that is read, and how much of each limit one document has used. The limits
/// of pipelines and of all formats hold too.
public final class PmmlLimits {
  /// Of one tag, comment or other piece of XML that the parser holds whole.
  static final int MAX_TOKEN_CHARACTERS = 8_000_000;

  /// Of any elements. Only `Node`s, and what is skipped, may go past [Limits#MAX_NESTING].
  static final int MAX_XML_DEPTH = 50_000;

  /// Of all but trees and what is skipped: the dictionaries, transformations and outputs.
  static final int MAX_KEPT_ELEMENTS = 500_000;

  static final int MAX_KEPT_CHARACTERS = 16_000_000;
  public static final int MAX_TREE_NODES = 1_000_000;
  public static final int MAX_TREE_PROBABILITIES = 16_000_000;
  public static final int MAX_FIELDS = 100_000;
  static final int MAX_SEGMENTS = 200_000;
  public static final int MAX_CLASSES = 4096;

  /// Sorting takes time by the square of their number.
  public static final int MAX_MEDIAN_VALUES = 1000;

  /// The values of one `Array`, and the different results of one text function.
  static final int MAX_VALUES = 500_000;

  /// Expressions that are evaluated, where those of a function count for each call.
  private static final int MAX_EVALUATIONS = 1_000_000;

  /// Categories and bounds that are compared or mapped. They take a few seconds.
  private static final int MAX_SET_STEPS = 1_000_000_000;

  private int depth;
  private int evaluations;
  private int segments;
  private int treatedFields;
  private long setSteps;

  /// Runs the reading of a model or an expression that lies within the current one.
  public <T> T nested(Supplier<T> reading) {
    Limits.check(
        ++depth, Limits.MAX_NESTING, "or more models, fields and functions within each other");
    Limits.check(++evaluations, MAX_EVALUATIONS, "or more expressions and calls of functions");
    T result = reading.get();
    depth--;
    return result;
  }

  public void countSegment() {
    Limits.check(++segments, MAX_SEGMENTS, "or more segments");
  }

  public void countTreatedField() {
    Limits.check(++treatedFields, MAX_KEPT_ELEMENTS, "or more treatments of fields in segments");
  }

  public void countSetSteps(long steps) {
    setSteps += steps;
    Limits.check(setSteps, MAX_SET_STEPS, "or more comparisons of categories and bounds");
  }
}
