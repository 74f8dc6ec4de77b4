package dev.cordwood.peers;

import ai.catboost.CatBoostError;
import ai.catboost.CatBoostModel;
import ai.catboost.CatBoostPredictions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// A CatBoost model through catboost-prediction, which scores on the calling thread.
public final class CatboostPeer implements AutoCloseable {
  private final CatBoostModel model;
  private final CatBoostPredictions oneRow;

  /// `format` is `json` or `bin`.
  public CatboostPeer(Path file, String format) {
    try {
      model = CatBoostModel.loadModel(file.toString(), format);
      oneRow = new CatBoostPredictions(1, model.getPredictionDimension());
    } catch (CatBoostError error) {
      throw failed(error);
    }
  }

  /// Row-major margins. `labels` is null for a model without categorical features.
  public double[] margins(float[][] numbers, String @Nullable [][] labels) {
    try {
      return model.predict(numbers, labels).copyRowMajorPredictions();
    } catch (CatBoostError error) {
      throw failed(error);
    }
  }

  /// The first margin of one row.
  public double margin(float[] numbers, String @Nullable [] labels) {
    try {
      model.predict(numbers, labels, oneRow);
      return oneRow.get(0, 0);
    } catch (CatBoostError error) {
      throw failed(error);
    }
  }

  @Override
  public void close() {
    try {
      model.close();
    } catch (CatBoostError error) {
      throw failed(error);
    }
  }

  private static IllegalStateException failed(CatBoostError error) {
    return new IllegalStateException("CatBoost failed: " + error.getMessage(), error);
  }
}
