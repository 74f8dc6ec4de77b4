package dev.cordwood.cli.model;

import dev.cordwood.cli.common.ChartFile;
import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.chart.ImportanceChart;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import dev.cordwood.engine.io.LearnerMagic;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Describes a model, draws one of its trees, or charts its features.")
public final class InspectCommand implements Runnable {
  enum Format {
    TEXT,
    JSON,
    DOT,
    SVG
  }

  private final Streams streams;

  @Parameters(paramLabel = "MODEL", description = "A model in any format that Cordwood reads.")
  private Path model;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  @Option(names = "--tree", paramLabel = "N", description = "Draw tree N, counted from 0.")
  private @Nullable Integer tree;

  @Option(
      names = "--importance",
      paramLabel = "KIND",
      description = "Chart the features by gain, cover or count.")
  private @Nullable Importance importance;

  @Option(names = "--provenance", description = "Show how Cordwood trained the model, as JSON.")
  private boolean provenance;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "text; json for the description; dot (Graphviz) for a tree; svg for a chart. Default: the ending of FILE, else text.")
  private @Nullable Format format;

  @Option(names = "--json", description = "The same as --format json.")
  private boolean json;

  public InspectCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    if ((tree != null && importance != null)
        || (provenance && (tree != null || importance != null))) {
      throw Failure.wrongCall("choose one of --tree, --importance and --provenance");
    }
    Format chosen = chosenFormat();
    Format other = tree != null ? Format.DOT : importance != null ? Format.SVG : Format.JSON;
    if (chosen != Format.TEXT && chosen != other) {
      throw Failure.wrongCall(
          "this view can be text or " + ending(other) + ", not " + ending(chosen));
    }
    OutputFiles.requireNotAnInput(target, model);
    if (tree == null && importance == null && !provenance && LearnerMagic.starts(model)) {
      Destination.writeText(target, describeLearner(chosen == Format.TEXT), streams);
      return;
    }
    try (Forest forest = SavedKinds.loadForest(model, "inspect")) {
      Destination.writeText(target, view(forest, chosen == Format.TEXT), streams);
    }
  }

  private String describeLearner(boolean asText) {
    String kind = SavedKinds.kindIn(model);
    return asText
        ? "A saved learner of the kind %s. It is for %s.\n"
            .formatted(Refusal.quote(kind), SavedKinds.takers(kind))
        : JsonText.of(Map.of("kind", kind)) + "\n";
  }

  private String view(Forest forest, boolean asText) {
    if (provenance) {
      return forest
              .provenance()
              .orElseThrow(
                  () ->
                      Failure.badInput(
                          model + " has no provenance; only models as Cordwood trained them do"))
          + "\n";
    }
    if (tree != null) {
      if (tree < 0 || tree >= forest.treeCount()) {
        throw Failure.wrongCall(
            "--tree must be from 0 to " + (forest.treeCount() - 1) + ", not " + tree);
      }
      return asText ? forest.tree(tree).toText() : forest.tree(tree).toGraphviz();
    }
    if (importance != null) {
      double[] totals =
          forest
              .importance(importance)
              .orElseThrow(
                  () ->
                      Failure.badInput(
                          model + " does not store that importance; try --importance count"));
      ImportanceChart chart = new ImportanceChart(forest, importance, totals);
      return asText ? chart.text() : chart.svg();
    }
    return asText ? InspectReport.text(forest) : InspectReport.json(forest);
  }

  private Format chosenFormat() {
    if (json && format != null && format != Format.JSON) {
      throw Failure.wrongCall("--json does not go with --format " + ending(format));
    }
    if (json || format != null) {
      return format != null ? format : Format.JSON;
    }
    String file = String.valueOf(target).toLowerCase(Locale.ROOT);
    if (ChartFile.isOtherPicture(target)) {
      throw Failure.wrongCall("inspect writes text, JSON, dot or SVG; give -o another name");
    }
    return Arrays.stream(Format.values())
        .filter(each -> file.endsWith("." + ending(each)))
        .findFirst()
        .orElse(Format.TEXT);
  }

  private static String ending(Format format) {
    return format.name().toLowerCase(Locale.ROOT);
  }
}
