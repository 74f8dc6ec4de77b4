package dev.cordwood.cli.model;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.engine.Forest;
import java.nio.file.Path;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Converts a model to XGBoost's JSON format.")
public final class ExportCommand implements Runnable {
  private final Streams streams;

  @Parameters(
      paramLabel = "MODEL",
      description = "A model that Cordwood trained, or any other that XGBoost can express.")
  private Path model;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      required = true,
      description = "The .json file to write.")
  private Path target;

  public ExportCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.requireNotAnInput(target, model);
    // XGBoost picks its reader by the file's name.
    if (target.toString().toLowerCase(Locale.ROOT).matches(".*\\.(ubj|cord)")) {
      throw Failure.wrongCall("export writes JSON, so -o should name a .json file");
    }
    try (Forest forest = SavedKinds.loadForest(model, "export")) {
      forest.saveXgboostJson(target, streams::warn);
    } catch (IllegalArgumentException inexpressible) {
      throw Failure.badInput(model + ": " + inexpressible.getMessage());
    }
  }
}
