package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.importer.spark.tables.SparkTables;
import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/// Reads the folder that a Spark ML tree model's `save` writes.
public final class SparkFolder {
  private static final String METADATA = "metadata";

  /// A tuned pipeline keeps its trees in `bestModel/stages/NAME`.
  private static final int NESTING = 3;

  @FunctionalInterface
  private interface PartReader<T> {
    List<T> read(Path file) throws IOException;
  }

  private SparkFolder() {}

  public static Model read(Path folder) throws IOException {
    if (!Files.isDirectory(folder.resolve(METADATA))) {
      throw holdsNoTrees(folder, "it is a folder that holds no saved Spark ML model");
    }
    Json metadata = metadata(folder);
    String className = metadata.get("class").text();
    Optional<SparkKind> found = SparkKind.of(className);
    if (found.isEmpty()) {
      String simpleName = className.substring(className.lastIndexOf('.') + 1);
      throw holdsNoTrees(
          folder, "it is a saved " + Refusal.quote(simpleName) + ", not a tree model");
    }
    SparkKind kind = found.get();
    SparkTables tables = tables();
    SparkForest forest =
        new SparkForest(
            kind,
            metadata.get("sparkVersion").text(),
            metadata.get("numFeatures").integer(),
            kind.votes() ? metadata.get("numClasses").integer() : 0,
            thresholds(metadata),
            kind.isEnsemble() ? weights(folder, tables, metadata) : List.of(1.0));
    return forest.build(rows(folder, "data", tables::nodes));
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
    try (InputStream in = Files.newInputStream(parts(folder, METADATA).getFirst())) {
      try {
        return JsonReader.read(in, unused -> false);
      } catch (Refusal refusal) {
        throw refusal.in(METADATA);
      }
    }
  }

  private static List<Double> thresholds(Json metadata) {
    return metadata
        .get("paramMap")
        .find("thresholds")
        .map(list -> list.items().stream().map(Json::number).toList())
        .orElse(List.of());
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
        throw Refusal.damaged(String.valueOf(invalid.getMessage()))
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

  private static Refusal holdsNoTrees(Path folder, String problem) {
    return Refusal.unrecognized(
        problem
            + treesWithin(folder, NESTING)
                .map(
                    inner ->
                        "; there is one in "
                            + inner
                            + ", which takes the feature vector that any stages before it make")
                .orElse(""));
  }

  /// Looks only where Spark's pipelines and tuners put their models.
  private static Optional<Path> treesWithin(Path folder, int depth) {
    try {
      List<Path> inner = new ArrayList<>(List.of(folder.resolve("bestModel")));
      if (Files.isDirectory(folder.resolve("stages"))) {
        try (Stream<Path> stages = Files.list(folder.resolve("stages"))) {
          inner.addAll(stages.sorted().toList());
        }
      }
      for (Path each : inner.stream().filter(Files::isDirectory).toList()) {
        Optional<Path> found =
            SparkKind.of(metadata(each).get("class").text())
                .map(unused -> each)
                .or(() -> depth > 1 ? treesWithin(each, depth - 1) : Optional.empty());
        if (found.isPresent()) {
          return found;
        }
      }
      return Optional.empty();
    } catch (IOException | Refusal e) {
      // This only adds advice to another refusal.
      return Optional.empty();
    }
  }
}
