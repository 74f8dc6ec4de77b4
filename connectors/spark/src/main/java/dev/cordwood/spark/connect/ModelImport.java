package dev.cordwood.spark.connect;

import dev.cordwood.spark.ForestModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/// Gives a client [ForestModel#fromFile]. The only static method that a Connect server calls for a
/// client is the `load` of a listed transformer, so this class is listed as one. It is never a
/// stage itself.
public final class ModelImport extends Transformer {
  private static final long serialVersionUID = 1;

  /// The list of services needs it.
  public ModelImport() {}

  public static ForestModel load(String path) {
    return ForestModel.fromFile(path);
  }

  @Override
  public String uid() {
    return "ModelImport";
  }

  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    throw notAStage();
  }

  @Override
  public StructType transformSchema(StructType schema) {
    throw notAStage();
  }

  @Override
  public Transformer copy(ParamMap extra) {
    throw notAStage();
  }

  private static UnsupportedOperationException notAStage() {
    return new UnsupportedOperationException("ModelImport only loads a ForestModel");
  }
}
