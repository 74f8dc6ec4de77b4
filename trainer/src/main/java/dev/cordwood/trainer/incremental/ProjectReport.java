package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.metric.ConfusionMatrix;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/// A project at one moment: its history, and how its tree does on the stored rows. Counts are of
/// rows, whatever their weights.
public final class ProjectReport {
  /// Rows that were inserted together.
  ///
  /// @param id counts from 1, in the order of insertion
  /// @param name its name, or empty
  /// @param status what has become of it
  /// @param rowCount the number of its rows
  /// @param correctOnArrival the rows that were predicted right just before each was learned; none
  ///   while it is pending, and for the chunks that the first tree was grown from
  /// @param correct the rows that the tree gets right now, or did when they were removed
  public record Chunk(
      long id,
      String name,
      Status status,
      long rowCount,
      OptionalLong correctOnArrival,
      long correct) {
    /// The stages of a chunk.
    public enum Status {
      /// Stored, and waiting for an update.
      PENDING,
      /// Counted by the tree's leaves.
      LEARNED,
      /// Its rows were deleted by the retention limit.
      REMOVED
    }

    /// The share of [#correctOnArrival], or NaN.
    public double accuracyOnArrival() {
      return correctOnArrival.isEmpty()
          ? Double.NaN
          : share(correctOnArrival.getAsLong(), rowCount);
    }

    /// The share of [#correct], or NaN while it is pending.
    public double accuracy() {
      return status == Status.PENDING ? Double.NaN : share(correct, rowCount);
    }

    Chunk with(Status newStatus, long newCorrect) {
      return new Chunk(id, name, newStatus, rowCount, correctOnArrival, newCorrect);
    }
  }

  /// An attempt to replace leaves.
  ///
  /// @param afterChunk the last chunk that had been learned
  /// @param outcome what came of it
  /// @param leafCount the leaves that were to be replaced
  /// @param rowCount their stored rows
  /// @param correctBefore how many of those the tree got right before
  /// @param correctAfter how many it gets right since
  public record Rebuild(
      long afterChunk,
      Outcome outcome,
      int leafCount,
      long rowCount,
      long correctBefore,
      long correctAfter) {
    /// How a rebuild ended.
    public enum Outcome {
      /// The weak leaves now redirect to a new generation.
      KEPT,
      /// The new generation was dropped, and the tree is as it was.
      NO_BETTER,
      /// There was nothing to try. The history leaves these out.
      NO_WEAK_LEAVES,
      /// One new tree replaced all generations.
      REGROWN
    }
  }

  private final ProjectState state;
  private final List<Chunk> chunks;
  private final List<Rebuild> rebuilds;
  private final List<LeafNode> leaves;

  ProjectReport(ProjectState state, List<Chunk> chunks, List<Rebuild> rebuilds) {
    this.state = state;
    this.chunks = List.copyOf(chunks);
    this.rebuilds = List.copyOf(rebuilds);
    this.leaves = state.trees().liveLeaves();
  }

  /// Every chunk that was ever inserted, oldest first.
  public List<Chunk> chunks() {
    return chunks;
  }

  /// Every rebuild that had leaves to replace, oldest first.
  public List<Rebuild> rebuilds() {
    return rebuilds;
  }

  /// The number of stored rows that have been learned.
  public long rowCount() {
    return total(Chunk.Status.LEARNED, Chunk::rowCount);
  }

  /// How many of those the tree gets right.
  public long correct() {
    return total(Chunk.Status.LEARNED, Chunk::correct);
  }

  /// The first tree, and one more for each rebuild that was kept since.
  public int generationCount() {
    return state.trees().roots.size();
  }

  /// The number of leaves that do not redirect.
  public int leafCount() {
    return leaves.size();
  }

  /// How many of those a rebuild would try to replace.
  public int weakLeafCount() {
    return (int) leaves.stream().filter(leaf -> leaf.isWeak(state.settings())).count();
  }

  /// The learned rows by their class and the tree's. It has room for at least two classes.
  public ConfusionMatrix confusionMatrix() {
    int classCount = Math.max(2, state.vocabulary().classCount());
    Metric<ConfusionMatrix> metric = Metrics.confusionMatrix(classCount);
    ConfusionMatrix matrix = metric.create();
    for (LeafNode leaf : leaves) {
      double[] vote = new double[classCount];
      vote[leaf.label] = 1;
      for (int actual = 0; actual < classCount; actual++) {
        if (leaf.rowsOf(actual) > 0) {
          metric.accumulate(matrix, vote, new double[] {actual}, (double) leaf.rowsOf(actual));
        }
      }
    }
    return matrix;
  }

  /// All of it, with the schema and the settings, as a JSON object.
  public String toJson() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("formatVersion", Store.VERSION);
    fields.put("target", state.target());
    fields.put("features", features());
    fields.put("settings", state.settings().describe());
    fields.put("rows", rowCount());
    fields.put("pendingRows", total(Chunk.Status.PENDING, Chunk::rowCount));
    fields.put("correct", correct());
    fields.put("accuracy", share(correct(), rowCount()));
    fields.put("generations", generationCount());
    fields.put("leaves", leafCount());
    fields.put("weakLeaves", weakLeafCount());
    fields.put("classes", classes());
    fields.put("confusion", confusionRows());
    fields.put("chunks", chunks.stream().map(ProjectReport::describe).toList());
    fields.put("rebuilds", rebuilds.stream().map(ProjectReport::describe).toList());
    return JsonText.of(fields);
  }

  static double share(long part, long whole) {
    return (double) part / (double) whole;
  }

  private long total(Chunk.Status status, ToLongFunction<Chunk> count) {
    return chunks.stream().filter(chunk -> chunk.status() == status).mapToLong(count).sum();
  }

  private List<Map<String, Object>> features() {
    Schema schema = state.schema();
    List<Map<String, Object>> features = new ArrayList<>();
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("name", schema.featureNames().isEmpty() ? "" : schema.featureNames().get(feature));
      fields.put("categorical", schema.isCategorical(feature));
      features.add(fields);
    }
    return features;
  }

  private List<String> classes() {
    List<String> names = state.schema().classNames();
    return names.isEmpty()
        ? IntStream.range(0, state.vocabulary().classCount()).mapToObj(Integer::toString).toList()
        : names;
  }

  private List<List<Long>> confusionRows() {
    ConfusionMatrix matrix = confusionMatrix();
    int classCount = state.vocabulary().classCount();
    return IntStream.range(0, classCount)
        .mapToObj(
            actual ->
                IntStream.range(0, classCount)
                    .mapToObj(predicted -> (long) matrix.weight(actual, predicted))
                    .toList())
        .toList();
  }

  private static Map<String, Object> describe(Chunk chunk) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("id", chunk.id());
    fields.put("name", chunk.name());
    fields.put("status", JsonText.spell(chunk.status()));
    fields.put("rows", chunk.rowCount());
    fields.put("accuracyOnArrival", chunk.accuracyOnArrival());
    fields.put("accuracy", chunk.accuracy());
    return fields;
  }

  private static Map<String, Object> describe(Rebuild rebuild) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("afterChunk", rebuild.afterChunk());
    fields.put("outcome", JsonText.spell(rebuild.outcome()));
    fields.put("leaves", rebuild.leafCount());
    fields.put("rows", rebuild.rowCount());
    fields.put("correctBefore", rebuild.correctBefore());
    fields.put("correctAfter", rebuild.correctAfter());
    return fields;
  }
}
