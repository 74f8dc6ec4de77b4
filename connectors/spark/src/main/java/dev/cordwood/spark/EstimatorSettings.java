package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.spark.rows.Columns;
import dev.cordwood.spark.training.RowFormat;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.support.LossSpec;
import dev.cordwood.trainer.support.MetricChoice;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/// Reads a [GbdtEstimator]'s parameters as a trainer, the columns to train on, and those of the
/// model.
record EstimatorSettings(GbdtEstimator stage) {
  private static final int DEFAULT_PATIENCE = 10;

  private boolean classifies() {
    return Set.of("logistic", "softmax", "multi-label", "focal").contains(lossName());
  }

  /// The columns.
  ///
  /// @throws IllegalArgumentException if one is absent, or has an unsuitable type
  RowFormat format(StructType schema) {
    List<String> features =
        stage.isSet(stage.featureCols())
            ? List.of(stage.getOrDefault(stage.featureCols()))
            : List.of(stage.getOrDefault(stage.featuresCol()));
    return new RowFormat(
        features.stream().map(name -> Columns.field(schema, name)).toList(),
        Columns.field(schema, stage.getOrDefault(stage.labelCol())),
        optionalField(schema, stage.weightCol()),
        optionalField(schema, stage.groupCol()),
        optionalField(schema, stage.validationIndicatorCol()));
  }

  /// The trainer.
  ///
  /// @throws IllegalArgumentException if a setting is out of range, or lacks another that it needs
  GbdtTrainer trainer() {
    GbdtTrainer.Builder builder = GbdtTrainer.builder().loss(loss().loss());
    given(stage.rounds(), Integer.class).ifPresent(builder::rounds);
    given(stage.learningRate(), Double.class).ifPresent(builder::learningRate);
    given(stage.maxBins(), Integer.class).ifPresent(builder::maxBins);
    given(stage.depthWise(), Boolean.class).ifPresent(builder::depthWise);
    given(stage.maxLeaves(), Integer.class).ifPresent(builder::maxLeaves);
    given(stage.maxDepth(), Integer.class).ifPresent(builder::maxDepth);
    given(stage.minLeafRows(), Integer.class).ifPresent(builder::minLeafRows);
    given(stage.minGain(), Double.class).ifPresent(builder::minGain);
    given(stage.l1(), Double.class).ifPresent(builder::l1);
    given(stage.l2(), Double.class).ifPresent(builder::l2);
    given(stage.rowShare(), Double.class).ifPresent(builder::rowShare);
    given(stage.featureShare(), Double.class).ifPresent(builder::featureShare);
    given(stage.seed(), Long.class).ifPresent(builder::seed);
    int[] directions = given(stage.monotone(), int[].class).orElse(new int[0]);
    for (int feature = 0; feature < directions.length; feature++) {
      builder.monotone(feature, directions[feature]);
    }
    if (lossName().equals("lambdarank")) {
      require(stage.groupCol(), "the lambdarank loss");
    }
    addValidation(builder);
    return builder.build();
  }

  /// Checks what needs the number of features, which a vector column tells only once it is read.
  void requireFit(int featureCount) {
    int directions = given(stage.monotone(), int[].class).map(all -> all.length).orElse(0);
    if (directions != 0 && directions != featureCount) {
      throw new IllegalArgumentException(
          "monotone has %d directions for %d features; give 0 for a free one"
              .formatted(directions, featureCount));
    }
  }

  /// The schema with the model's columns. It checks all settings on the way.
  StructType scored(StructType schema) {
    DataType vector = SQLDataTypes.VectorType();
    DataType prediction = format(schema).hasSeveralTargets() ? vector : DataTypes.DoubleType;
    GbdtTrainer unused = trainer();
    StructType scored = withOutput(schema, stage.predictionCol(), prediction);
    if (classifies()) {
      scored = withOutput(scored, stage.probabilityCol(), vector);
      scored = withOutput(scored, stage.rawPredictionCol(), vector);
    }
    return scored;
  }

  ForestModel modelOf(Forest forest) {
    ForestModel model =
        ForestModel.fromForest(forest)
            .setParent(stage)
            .setPredictionCol(stage.getOrDefault(stage.predictionCol()));
    if (classifies()) {
      model
          .setProbabilityCol(stage.getOrDefault(stage.probabilityCol()))
          .setRawPredictionCol(stage.getOrDefault(stage.rawPredictionCol()));
    }
    return stage.isSet(stage.featureCols())
        ? model.setFeatureCols(List.of(stage.getOrDefault(stage.featureCols())))
        : model.setFeaturesCol(stage.getOrDefault(stage.featuresCol()));
  }

  private StructType withOutput(StructType schema, Param<String> column, DataType type) {
    return isNamed(column) ? Columns.add(schema, stage.getOrDefault(column), type) : schema;
  }

  private void addValidation(GbdtTrainer.Builder builder) {
    for (Param<?> param : List.of(stage.earlyStopping(), stage.metricName())) {
      if (stage.isSet(param)) {
        require(stage.validationIndicatorCol(), param.name());
      }
    }
    if (isNamed(stage.validationIndicatorCol())) {
      builder.earlyStopping(given(stage.earlyStopping(), Integer.class).orElse(DEFAULT_PATIENCE));
    }
    given(stage.metricName(), String.class)
        .map(MetricChoice::named)
        .ifPresent(
            metric -> {
              if (metric.observesGroups()) {
                require(stage.groupCol(), metric.name());
              }
              builder.metric(metric);
            });
  }

  private String lossName() {
    return stage.getOrDefault(stage.loss());
  }

  private LossSpec loss() {
    return new LossSpec(
        lossName(),
        given(stage.delta(), Double.class).orElse(null),
        given(stage.quantile(), Double.class).map(one -> new double[] {one}).orElse(null),
        given(stage.power(), Double.class).orElse(null),
        given(stage.focalGamma(), Double.class).orElse(null),
        given(stage.focalAlpha(), double[].class).orElse(null));
  }

  private void require(Param<String> column, String user) {
    if (!isNamed(column)) {
      throw new IllegalArgumentException(user + " needs " + column.name() + " to be set");
    }
  }

  private boolean isNamed(Param<String> column) {
    return !stage.getOrDefault(column).isEmpty();
  }

  private @Nullable StructField optionalField(StructType schema, Param<String> column) {
    return isNamed(column) ? Columns.field(schema, stage.getOrDefault(column)) : null;
  }

  private <T> Optional<T> given(Param<?> param, Class<T> type) {
    return stage.isSet(param)
        ? Optional.of(type.cast(stage.getOrDefault(param)))
        : Optional.empty();
  }
}
