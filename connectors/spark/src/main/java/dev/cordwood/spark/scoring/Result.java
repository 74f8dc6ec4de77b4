package dev.cordwood.spark.scoring;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Task;
import dev.cordwood.engine.model.PipelineFacts;
import java.util.Arrays;
import java.util.stream.Collectors;

/// The columns that a forest can give, as Spark ML names and shapes them.
public enum Result {
  /// A classifier's class, or a regressor's value.
  PREDICTION("prediction"),
  PROBABILITY("probability"),
  RAW_PREDICTION("rawPrediction"),
  LEAF("leaf"),
  SHAP("shap");

  /// How the scorer's values for a row become the column's value.
  enum Shape {
    NUMBER,
    VECTOR,
    /// `1 - p` and `p`, unless the scorer gives both.
    BOTH_PROBABILITIES,
    /// `-m` and `m`.
    BOTH_MARGINS
  }

  private final String label;

  Result(String label) {
    this.label = label;
  }

  public static Result labelled(String label) {
    return Arrays.stream(values())
        .filter(result -> result.label.equalsIgnoreCase(label))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no result '%s'; choose from %s"
                        .formatted(
                            label,
                            Arrays.stream(values())
                                .map(Result::label)
                                .collect(Collectors.joining(", ")))));
  }

  public String label() {
    return label;
  }

  /// Whether Spark's own models of this kind give the column without being asked.
  public boolean isUsualFor(Forest model) {
    return switch (this) {
      case PREDICTION -> true;
      case PROBABILITY -> model.predictsProbabilities();
      case RAW_PREDICTION -> marginsAreOfClasses(model);
      case LEAF, SHAP -> false;
    };
  }

  Output output(Forest model) {
    return switch (this) {
      case PREDICTION -> classifies(model) ? Output.LABEL : Output.PREDICTION;
      case PROBABILITY -> Output.PREDICTION;
      case RAW_PREDICTION -> Output.MARGIN;
      case LEAF -> Output.LEAF;
      case SHAP -> Output.SHAP;
    };
  }

  /// @throws IllegalArgumentException if the model has no such result
  Shape shape(Forest model) {
    boolean single = model.outputCount() == 1;
    Shape plain = single ? Shape.NUMBER : Shape.VECTOR;
    return switch (this) {
      case PREDICTION -> new PipelineFacts(model).answerWidth() == 1 ? Shape.NUMBER : Shape.VECTOR;
      case PROBABILITY -> {
        if (!model.predictsProbabilities()) {
          throw new IllegalArgumentException(
              "the model gives no probabilities, as its objective is " + model.objective());
        }
        yield model.classCount() == 2 ? Shape.BOTH_PROBABILITIES : Shape.VECTOR;
      }
      case RAW_PREDICTION -> single && marginsAreOfClasses(model) ? Shape.BOTH_MARGINS : plain;
      case LEAF, SHAP -> Shape.VECTOR;
    };
  }

  /// Not so where a pipeline calibrates them, or takes a vote.
  private static boolean marginsAreOfClasses(Forest model) {
    return classifies(model) && !new PipelineFacts(model).computesAfterTrees();
  }

  private static boolean classifies(Forest model) {
    return model.task() != Task.REGRESSION;
  }
}
