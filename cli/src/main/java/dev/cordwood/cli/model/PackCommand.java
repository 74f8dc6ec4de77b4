package dev.cordwood.cli.model;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.engine.Forest;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "pack", description = "Converts a model to a .cord file, which loads by mapping.")
public final class PackCommand implements Runnable {
  @Parameters(paramLabel = "MODEL", description = "A model in any format that Cordwood reads.")
  private Path model;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      required = true,
      description = "The .cord file to write.")
  private Path target;

  @Mixin private ModelOptions lacking;

  @Override
  public void run() {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.requireNotAnInput(target, model);
    if (OutputFile.endsIn(target, ".json")) {
      throw Failure.wrongCall("-o names a .cord file; 'cordwood export' writes XGBoost JSON");
    }
    try (Forest forest = lacking.amend(SavedKinds.loadForest(model, "pack"))) {
      forest.save(target);
    }
  }
}
