package dev.cordwood.data.incremental;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.incremental.IncrementalTree;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.StoredRow;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/// The stored rows that pass all of some filters.
public record RowSelection(Predicate<Chunk> chunks, Predicate<StoredRow> rows) {
  /// An empty list leaves nothing out. Chunks go by number or name, and classes by name.
  public static RowSelection of(
      IncrementalTree tree,
      List<String> chunks,
      List<String> classes,
      List<String> predicted,
      boolean misclassified,
      boolean weak) {
    List<Chunk> known = tree.report().chunks();
    Set<Long> ids = chunks.stream().map(name -> idOf(name, known)).collect(Collectors.toSet());
    Set<Integer> labels = labelsOf(classes, tree);
    Set<Integer> answers = labelsOf(predicted, tree);
    return new RowSelection(
        chunk -> ids.isEmpty() || ids.contains(chunk.id()),
        row ->
            (labels.isEmpty() || labels.contains(row.label()))
                && (answers.isEmpty()
                    || row.prediction().filter(leaf -> answers.contains(leaf.label())).isPresent())
                && (!misclassified || row.isMisclassified())
                && (!weak || row.isInWeakLeaf()));
  }

  private static long idOf(String name, List<Chunk> known) {
    Chunk chunk =
        known.stream()
            .filter(each -> Long.toString(each.id()).equals(name))
            .findFirst()
            .or(
                () ->
                    known.stream()
                        .filter(each -> !name.isEmpty() && each.name().equals(name))
                        .findFirst())
            .orElseThrow(
                () ->
                    new InputException(
                        "there is no chunk %s; the project has %d, which its report lists"
                            .formatted(Refusal.quote(name), known.size())));
    if (chunk.status() == Chunk.Status.REMOVED) {
      throw new InputException("the retention limit has removed the rows of chunk " + chunk.id());
    }
    return chunk.id();
  }

  private static Set<Integer> labelsOf(List<String> names, IncrementalTree tree) {
    List<String> known = tree.schema().classNames();
    return names.stream().map(name -> labelOf(name, known)).collect(Collectors.toSet());
  }

  private static int labelOf(String name, List<String> known) {
    int label =
        known.isEmpty() && name.matches("\\d{1,4}")
            ? Integer.parseInt(name)
            : StoredLabels.of(known).indexOf(name);
    if (label < 0) {
      throw new InputException(
          "the project has no class %s; it has %s".formatted(Refusal.quote(name), known));
    }
    return label;
  }
}
