package dev.cordwood.table.parts;

import dev.cordwood.table.TableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/// Says which files are the parts of a table: all in a folder, or those that a glob matches. A
/// folder that a glob matches brings all of its files.
///
/// @param folder where the search starts
/// @param steps one for each name of a glob from the first with a wildcard on
record PartPattern(Path folder, List<PathMatcher> steps) {
  /// Stands for `**`.
  private static final PathMatcher ANY_FOLDERS = unused -> true;

  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  /// Hadoop's rule for files and folders. A partition's name may start with an underscore.
  private static final Pattern HIDDEN = Pattern.compile("\\..*|_[^=]*", Pattern.DOTALL);

  /// What warehouses, copying tools, editors and desktops leave beside data.
  private static final Pattern LEFTOVER =
      Pattern.compile(
          ".*(\\.crc|\\.metadata|\\.inprogress|_COPYING_|\\$folder\\$|~)|~\\$.*"
              + "|[^.]*manifest|manifest\\.json|[-\\p{XDigit}]{36}-manifest\\.csv"
              + "|readme(\\.(md|txt))?|thumbs\\.db|desktop\\.ini",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  /// Empty for anything but a folder or a glob. A name that exists is never a glob.
  static Optional<PartPattern> of(Path path) {
    if (Files.exists(path)) {
      return Files.isDirectory(path)
          ? Optional.of(new PartPattern(path, List.of()))
          : Optional.empty();
    }
    Path folder = path.getRoot() == null ? path.getFileSystem().getPath("") : path.getRoot();
    List<PathMatcher> steps = new ArrayList<>();
    for (Path name : path) {
      if (steps.isEmpty()
          && (!WILDCARD.matcher(name.toString()).find() || Files.exists(folder.resolve(name)))) {
        folder = folder.resolve(name);
      } else {
        steps.add(step(name, path));
      }
    }
    return steps.isEmpty() ? Optional.empty() : Optional.of(new PartPattern(folder, steps));
  }

  boolean isGlob() {
    return !steps.isEmpty();
  }

  /// Whether a path from the folder is that of a part, if it is a file's.
  boolean takes(Path relative) {
    return isVisible(relative)
        && !LEFTOVER.matcher(String.valueOf(relative.getFileName())).matches()
        && matches(relative, 0, 0, false);
  }

  /// Whether there may be parts within a path from the folder.
  boolean mayTakeWithin(Path relative) {
    return isVisible(relative) && matches(relative, 0, 0, true);
  }

  private static boolean isVisible(Path relative) {
    for (Path name : relative) {
      if (HIDDEN.matcher(name.toString()).matches()) {
        return false;
      }
    }
    return true;
  }

  private boolean matches(Path relative, int name, int step, boolean mayGoOn) {
    if (step == steps.size()) {
      return true;
    }
    if (name == relative.getNameCount()) {
      return mayGoOn;
    }
    if (ANY_FOLDERS.equals(steps.get(step))) {
      return matches(relative, name, step + 1, mayGoOn)
          || matches(relative, name + 1, step, mayGoOn);
    }
    return steps.get(step).matches(relative.getName(name))
        && matches(relative, name + 1, step + 1, mayGoOn);
  }

  private static PathMatcher step(Path name, Path glob) {
    try {
      return name.toString().equals("**")
          ? ANY_FOLDERS
          : name.getFileSystem().getPathMatcher("glob:" + name);
    } catch (PatternSyntaxException invalid) {
      throw new TableException(
          "cannot read %s: no such file, and not a valid glob (%s)"
              .formatted(glob, invalid.getDescription()),
          invalid);
    }
  }
}
