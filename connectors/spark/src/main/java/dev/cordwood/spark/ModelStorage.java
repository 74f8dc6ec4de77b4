package dev.cordwood.spark;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.importer.mlflow.MlModel;
import dev.cordwood.engine.importer.spark.SparkImport;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.spark.scoring.SharedForest;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/// Models on any file system that Spark can reach. A saved [ForestModel] is a folder with Spark's
/// usual `metadata`, and a `.cord` file that the rest of Cordwood reads too.
final class ModelStorage {
  private static final String FOREST = "forest.cord";

  private ModelStorage() {}

  static ForestModel importFrom(String location, SparkSession spark) {
    Path path = new Path(location);
    try {
      FileSystem files = fileSystem(path, spark);
      if (!files.getFileStatus(path).isDirectory()) {
        return new ForestModel(readForest(path, spark));
      }
      if (files.exists(new Path(path, MlModel.FILE))) {
        return importMlflow(path, spark);
      }
      if (!files.exists(new Path(path, "metadata"))) {
        throw SparkImport.noModel(
            location, "it is a folder that holds no saved Spark ML or MLflow model");
      }
    } catch (IOException failure) {
      throw IoFailures.cannot("read", location, failure);
    }
    return importSaved(location, spark);
  }

  private static ForestModel importMlflow(Path folder, SparkSession spark) throws IOException {
    MlModel description;
    try (InputStream in = fileSystem(folder, spark).open(new Path(folder, MlModel.FILE))) {
      description = MlModel.read(in, folder.toString());
    }
    Path model = new Path(folder, description.path());
    return description.isSpark()
        ? importSaved(model.toString(), spark)
        : new ForestModel(readForest(model, spark, description::name));
  }

  private static ForestModel importSaved(String location, SparkSession spark) {
    Object saved =
        DefaultParamsReader.loadParamsInstanceReader(location, spark).session(spark).load(location);
    return switch (saved) {
      case ForestModel own -> own;
      case Transformer model -> ForestModel.fromSpark(model);
      default -> throw SparkImport.noModel(location, "it holds a stage that is not fitted");
    };
  }

  private static SharedForest readForest(Path file, SparkSession spark) {
    return readForest(file, spark, UnaryOperator.identity());
  }

  private static SharedForest readForest(
      Path file, SparkSession spark, UnaryOperator<Forest> amendment) {
    try (InputStream in = fileSystem(file, spark).open(file);
        Forest forest = Forest.load(in, file.toString())) {
      return new SharedForest(amendment.apply(forest));
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }

  private static Path forestFile(String folder, boolean local) {
    return local ? new Path(new File(folder, FOREST).toURI()) : new Path(folder, FOREST);
  }

  private static FileSystem fileSystem(Path path, SparkSession spark) throws IOException {
    return path.getFileSystem(spark.sessionState().newHadoopConf());
  }

  static final class Writer extends MLWriter {
    private final ForestModel model;
    private final SharedForest forest;
    private boolean local;

    Writer(ForestModel model, SharedForest forest) {
      this.model = model;
      this.forest = forest;
    }

    /// Spark Connect keeps its cache of models on the driver's disk, whatever the default file
    /// system is.
    @Override
    public void saveToLocal(String folder) throws IOException {
      local = true;
      try {
        super.saveToLocal(folder);
      } finally {
        local = false;
      }
    }

    /// The metadata comes last, so a folder that has it is whole.
    @Override
    public void saveImpl(String folder) {
      Path file = forestFile(folder, local);
      try (OutputStream out = fileSystem(file, sparkSession()).create(file)) {
        forest.write(out);
      } catch (IOException failure) {
        throw IoFailures.cannot("write", file, failure);
      }
      DefaultParamsWriter.saveMetadata(model, folder, sparkSession());
    }
  }

  static final class Reader extends MLReader<ForestModel> {
    private boolean local;

    @Override
    public ForestModel loadFromLocal(String folder) {
      local = true;
      try {
        return super.loadFromLocal(folder);
      } finally {
        local = false;
      }
    }

    @Override
    public ForestModel load(String folder) {
      DefaultParamsReader.Metadata metadata =
          DefaultParamsReader.loadMetadata(folder, sparkSession(), ForestModel.class.getName());
      ForestModel model =
          new ForestModel(metadata.uid(), readForest(forestFile(folder, local), sparkSession()));
      metadata.getAndSetParams(model, Option.empty());
      return model;
    }
  }
}
