package dev.cordwood.engine.watch;

import dev.cordwood.engine.io.IoFailures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Where the models of a set are, and what they are called.
///
/// @param given the files and model folders that were named one by one, by their models' names
/// @param folders the folders that hold any number of models
public record WatchedFiles(Map<String, Path> given, List<Path> folders) {
  /// Hidden and marker files, what tools write on the way to a file, and the tables, notes and
  /// scripts that often lie beside a model. Any other file is judged by its content.
  private static final Pattern NO_MODEL =
      Pattern.compile(
          "[._#].*|.*~|readme(\\..*)?|licen[cs]e(\\..*)?|requirements\\.txt"
              + "|.*\\.(tmp|temp|part|partial|filepart|crdownload|_copying_|swp|bak|old|orig|lock"
              + "|crc|md5|sha1|sha256|sig|dvc|csv|tsv|parquet|jsonl|md|log|yaml|yml|toml|properties"
              + "|py|ipynb|sh|png|svg|pdf)(\\.gz)?",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  private static final Pattern ENDING = Pattern.compile("(?<=.)(\\.[^.]+\\.(?i:gz)|\\.[^.]+)$");

  /// One model, even if its path is a folder.
  public static WatchedFiles only(Path model) {
    return new WatchedFiles(Map.of(nameOf(model), model), List.of());
  }

  /// Tells the models among `paths` from the folders of models.
  ///
  /// @throws IllegalArgumentException if two paths are models of one name
  public static WatchedFiles of(List<Path> paths) {
    Map<String, Path> given = new LinkedHashMap<>();
    List<Path> folders = new ArrayList<>();
    for (Path path : paths.stream().distinct().toList()) {
      if (Files.isDirectory(path) && !isModelFolder(path)) {
        folders.add(path);
        continue;
      }
      Path twin = given.put(nameOf(path), path);
      if (twin != null) {
        throw new IllegalArgumentException(
            "%s and %s would both be the model '%s'; rename one"
                .formatted(twin, path, nameOf(path)));
      }
    }
    return new WatchedFiles(given, folders);
  }

  /// `churn.v2.json.gz` is `churn.v2`. A folder has no ending to lose.
  static String nameOf(Path path) {
    String name = String.valueOf(path.toAbsolutePath().normalize().getFileName());
    return Files.isDirectory(path) ? name : ENDING.matcher(name).replaceFirst("");
  }

  /// The entries of a folder whose names do not rule out a model.
  ///
  /// @throws UncheckedIOException if the folder cannot be listed
  static List<Path> entriesOf(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !NO_MODEL.matcher(String.valueOf(entry.getFileName())).matches())
          .toList();
    } catch (IOException failure) {
      throw IoFailures.cannot("read", folder, failure);
    }
  }

  /// A pipe is no candidate, since opening it could block. A dangling link is one, to be reported.
  static boolean mayBeModel(Path entry) {
    return Files.isRegularFile(entry) || isModelFolder(entry) || !Files.exists(entry);
  }

  /// Whether MLflow or Spark ML saved it.
  private static boolean isModelFolder(Path path) {
    if (Files.isRegularFile(path.resolve("MLmodel"))) {
      return true;
    }
    try (Stream<Path> metadata = Files.list(path.resolve("metadata"))) {
      return metadata.anyMatch(part -> String.valueOf(part.getFileName()).startsWith("part-"));
    } catch (IOException | UncheckedIOException noMetadata) {
      return false;
    }
  }
}
