package dev.cordwood.engine.importer.spark;

import java.util.List;

/// The part of a stage that makes one column.
///
/// A saved pipeline has no schema, so the widths are all that shows which of the user's columns are
/// vectors, and how long.
///
/// @param width of the vector that it takes, if it takes one
/// @param outputWidth of the vector that it makes, if it makes one of a fixed width
record ColumnStep(
    SparkStage stage,
    Kind kind,
    List<String> inputs,
    String output,
    int width,
    int outputWidth,
    Rule rule) {
  enum Kind {
    /// Takes labels, which may be numbers.
    OF_LABEL,
    OF_NUMBER,
    /// Takes a vector of exactly `width` elements.
    OF_VECTOR,
    /// Takes a vector of at least `width` elements.
    SELECTS,
    /// Makes a column of the shape that it takes.
    KEEPS_SHAPE,
    /// Makes one vector of any numbers and vectors.
    ASSEMBLES
  }

  @FunctionalInterface
  interface Rule {
    SparkColumn apply(StepContext context);
  }

  /// For one of the columns of a stage that works on each alone.
  static ColumnStep ofColumn(SparkStage stage, Kind kind, int column, int outputWidth, Rule rule) {
    return new ColumnStep(
        stage, kind, List.of(stage.input(column)), stage.output(column), 0, outputWidth, rule);
  }

  /// For a stage from `inputCol` to `outputCol`.
  static ColumnStep ofVector(SparkStage stage, int width, int outputWidth, Rule rule) {
    return new ColumnStep(
        stage,
        Kind.OF_VECTOR,
        List.of(stage.input(0)),
        stage.output(0),
        SparkStage.width(width),
        outputWidth,
        rule);
  }
}
