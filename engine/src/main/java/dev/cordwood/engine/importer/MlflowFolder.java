package dev.cordwood.engine.importer;

import dev.cordwood.engine.importer.mlflow.MlModel;
import dev.cordwood.engine.importer.spark.SparkFolder;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/// Reads the model that the `MLmodel` of a folder points to.
final class MlflowFolder {
  private MlflowFolder() {}

  static boolean recognizes(Path folder) {
    return Files.isRegularFile(folder.resolve(MlModel.FILE));
  }

  static Model read(Path folder) throws IOException {
    MlModel description;
    try (InputStream in = Files.newInputStream(folder.resolve(MlModel.FILE))) {
      description = MlModel.read(in);
    }
    Path model = locate(folder, description);
    try {
      return description.name(
          description.isSpark()
              ? SparkFolder.read(model)
              : ModelReader.readPlainFile(model, false));
    } catch (Refusal refusal) {
      throw refusal.in(description.path());
    }
  }

  /// A symbolic link may not lead out of the folder either.
  private static Path locate(Path folder, MlModel description) throws IOException {
    Path model;
    try {
      model = folder.resolve(description.path());
    } catch (InvalidPathException e) {
      throw MlModel.leadsOutside(description.path());
    }
    if (description.isSpark() ? !Files.isDirectory(model) : !Files.isRegularFile(model)) {
      throw Refusal.damaged("it lacks its model " + Refusal.quote(description.path()));
    }
    if (!model.toRealPath().startsWith(folder.toRealPath())) {
      throw MlModel.leadsOutside(description.path());
    }
    return model;
  }
}
