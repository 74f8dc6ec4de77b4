package dev.cordwood.cli.model;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.ModelOptions;
import dev.cordwood.engine.ExportFormat;
import dev.cordwood.engine.Forest;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Converts a forest for XGBoost, LightGBM or ONNX.")
public final class ExportCommand implements Runnable {
  private final Streams streams;

  @Parameters(paramLabel = "MODEL", description = "A forest in any format that Cordwood reads.")
  private Path model;

  @Option(names = "-o", paramLabel = "FILE", required = true, description = "The file to write.")
  private Path target;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "xgboost (JSON), lightgbm (text), onnx (one matrix of rows), or onnx-columns (an input for"
              + " each feature, with labels as strings). Default: onnx for a .onnx file, else xgboost.")
  private @Nullable ExportFormat format;

  @Mixin private ModelOptions lacking;

  public ExportCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireFiles("-o", target);
    OutputFiles.requireNotAnInput(target, model);
    String name = target.toString().toLowerCase(Locale.ROOT);
    ExportFormat chosen =
        format != null ? format : name.endsWith(".onnx") ? ExportFormat.ONNX : ExportFormat.XGBOOST;
    // XGBoost picks its reader by the file's name.
    if (name.endsWith(".cord") || (name.endsWith(".ubj") && chosen == ExportFormat.XGBOOST)) {
      throw Failure.wrongCall(
          "the format is %s, so -o should name a %s file"
              .formatted(Choices.nameOf(chosen), usualEnding(chosen)));
    }
    try (Forest forest = lacking.amend(SavedKinds.loadForest(model, "export"))) {
      forest.export(target, chosen).forEach(streams::warn);
    } catch (IllegalArgumentException inexpressible) {
      throw Failure.badInput(model + ": " + inexpressible.getMessage());
    }
    if (format == null && name.endsWith(".txt")) {
      streams.warn(target + " holds XGBoost's JSON; for LightGBM's text, add --format lightgbm");
    }
  }

  private static String usualEnding(ExportFormat format) {
    return switch (format) {
      case XGBOOST -> ".json";
      case LIGHTGBM -> ".txt";
      case ONNX, ONNX_COLUMNS -> ".onnx";
    };
  }
}
