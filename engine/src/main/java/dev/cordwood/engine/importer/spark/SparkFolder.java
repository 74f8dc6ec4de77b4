package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.importer.spark.tables.SparkTables;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.json.JsonValues;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/// Reads the folder that `save` writes for a Spark ML tree model, or for a pipeline or a tuner that
/// holds one.
public final class SparkFolder {
  private static final String METADATA = "metadata";
  private static final String DATA = "data";

  /// Of pipelines and tuners within each other.
  private static final int MAX_NESTING = 16;

  @FunctionalInterface
  private interface PartReader<T> {
    List<T> read(Path file) throws IOException;
  }

  private final SparkPipeline pipeline = new SparkPipeline();
  private int stageCount;

  private SparkFolder() {}

  public static Model read(Path folder) throws IOException {
    if (!Files.isDirectory(folder.resolve(METADATA))) {
      throw Refusal.unrecognized("it is a folder that holds no saved Spark ML or MLflow model");
    }
    SparkFolder reader = new SparkFolder();
    reader.add(folder, 0);
    return reader.pipeline.build();
  }

  private void add(Path folder, int depth) throws IOException {
    Limits.check(depth, MAX_NESTING, "or more pipelines within each other");
    Limits.check(stageCount++, Limits.MAX_SPARK_STAGES, "or more stages");
    Json metadata = metadata(folder);
    String className = metadata.get("class").text();
    Optional<SparkKind> kind = SparkKind.of(className);
    String name = SparkStage.simpleName(className);
    if (kind.isPresent()) {
      addTrees(folder, kind.get(), metadata);
    } else if (name.equals("PipelineModel")) {
      Json uids = metadata.get("paramMap").get("stageUids");
      Limits.check(uids.size(), Limits.MAX_SPARK_STAGES, "stages");
      for (int stage = 0; stage < uids.size(); stage++) {
        addInner(folder, stageFolder(folder, uids, stage), depth);
      }
    } else if (name.equals("CrossValidatorModel") || name.equals("TrainValidationSplitModel")) {
      addInner(folder, folder.resolve("bestModel"), depth);
    } else if (depth == 0) {
      throw Refusal.unrecognized("it is a saved " + Refusal.quote(name) + ", not a tree model");
    } else {
      pipeline.requireSupported(className);
      List<Map<String, Object>> data =
          Files.exists(folder.resolve(DATA)) ? rows(folder, DATA, tables()::records) : List.of();
      pipeline.add(
          new SparkStage(className, parameters(metadata), JsonValues.of(data, DATA).items()));
    }
  }

  private void addInner(Path outer, Path inner, int depth) throws IOException {
    try {
      add(inner, depth + 1);
    } catch (Refusal refusal) {
      throw refusal.in(outer.relativize(inner).toString());
    }
  }

  /// Spark numbers the stages with as many digits as their count has.
  private static Path stageFolder(Path pipeline, Json uids, int stage) {
    String uid = uids.at(stage).text();
    if (!uid.matches("[^/\\\\:\\p{Cc}]{1,200}")) {
      throw Refusal.damaged(Refusal.quote(uid) + " is not the name of a stage");
    }
    String number = Integer.toString(stage);
    String padding = "0".repeat(Integer.toString(uids.size()).length() - number.length());
    return pipeline.resolve("stages").resolve(padding + number + "_" + uid);
  }

  private void addTrees(Path folder, SparkKind kind, Json metadata) throws IOException {
    SparkTables tables = tables();
    SparkStage stage =
        new SparkStage(metadata.get("class").text(), parameters(metadata), List.of());
    SparkForest forest =
        new SparkForest(
            kind,
            metadata.get("sparkVersion").text(),
            metadata.get("numFeatures").integer(),
            kind.votes() ? metadata.get("numClasses").integer() : 0,
            stage.thresholds(),
            kind.isEnsemble() ? weights(folder, tables, metadata) : List.of(1.0));
    pipeline.addTrees(stage, forest, rows(folder, DATA, tables::nodes));
  }

  private static Map<String, Json> parameters(Json metadata) {
    Map<String, Json> parameters = new HashMap<>();
    metadata.find("defaultParamMap").ifPresent(defaults -> parameters.putAll(defaults.fields()));
    parameters.putAll(metadata.get("paramMap").fields());
    return parameters;
  }

  private static SparkTables tables() {
    return ServiceLoader.load(SparkTables.class, SparkTables.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.unsupported(
                    "it is a saved Spark ML model; to read those, add the library"
                        + " dev.cordwood:cordwood-spark-folder"));
  }

  private static Json metadata(Path folder) throws IOException {
    Path file = parts(folder, METADATA).getFirst();
    Limits.check(Files.size(file), Limits.MAX_DESCRIPTION_BYTES, "bytes of metadata");
    try (InputStream in = Files.newInputStream(file)) {
      try {
        return JsonReader.read(in, unused -> false);
      } catch (Refusal refusal) {
        throw refusal.in(METADATA);
      }
    }
  }

  private static List<Double> weights(Path folder, SparkTables tables, Json metadata)
      throws IOException {
    List<SparkTables.TreeWeight> rows = rows(folder, "treesMetadata", tables::weights);
    int declared = metadata.get("numTrees").integer();
    if (rows.size() != declared) {
      throw Refusal.damaged(
          "it has weights for " + rows.size() + " trees and declares " + declared);
    }
    return rows.stream()
        .sorted(Comparator.comparingInt(SparkTables.TreeWeight::tree))
        .map(SparkTables.TreeWeight::weight)
        .toList();
  }

  private static <T> List<T> rows(Path folder, String table, PartReader<T> reader)
      throws IOException {
    List<T> rows = new ArrayList<>();
    for (Path part : parts(folder, table)) {
      // A file that cannot be opened is not a damaged one.
      Files.newInputStream(part).close();
      try {
        rows.addAll(reader.read(part));
      } catch (IOException invalid) {
        String problem = String.valueOf(invalid.getMessage());
        boolean pastLimit = invalid instanceof SparkTables.TooManyValues;
        throw (pastLimit ? Refusal.unsupported(problem) : Refusal.damaged(problem))
            .in(folder.relativize(part).toString());
      }
    }
    return rows;
  }

  /// The files of a table, without the markers and checksums that Hadoop puts beside them.
  private static List<Path> parts(Path folder, String table) throws IOException {
    Path place = folder.resolve(table);
    List<Path> parts;
    try (Stream<Path> files = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
      parts =
          files.filter(file -> file.getFileName().toString().startsWith("part-")).sorted().toList();
    }
    if (parts.isEmpty()) {
      throw Refusal.damaged("it has no file " + table + "/part-*");
    }
    for (Path part : parts) {
      Limits.check(Files.size(part), Limits.MAX_FILE_BYTES, "bytes");
    }
    return parts;
  }
}
