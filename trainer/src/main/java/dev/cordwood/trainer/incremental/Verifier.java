package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import java.util.stream.IntStream;

/// Reads all of a store, and works out again every count that it holds.
final class Verifier {
  private final Store store;
  private final ProjectState state;
  private long correct;

  /// It uses up the counts of `state`.
  Verifier(Store store, ProjectState state) {
    this.store = store;
    this.state = state;
  }

  /// Returns the number of stored rows.
  long verify() {
    String pages =
        store.database.list("PRAGMA integrity_check(1)", row -> row.getString(1)).getFirst();
    require(pages.equals("ok"), pages.replace('\n', ' '));
    require(store.strayBlockCount() == 0, "it has rows that belong to no chunk");
    var unused = store.rebuilds();
    long rowCount = 0;
    long expectedId = 1;
    for (Chunk chunk : store.chunks()) {
      require(chunk.id() == expectedId, "chunk " + expectedId + " is gone");
      expectedId++;
      if (chunk.status() != Chunk.Status.REMOVED) {
        takeFromLeaves(chunk);
        rowCount += chunk.rowCount();
      }
    }
    int classCount = state.vocabulary().classCount();
    for (LeafNode leaf : state.trees().liveLeaves()) {
      require(
          IntStream.range(0, classCount).allMatch(label -> leaf.rowsOf(label) == 0),
          "a leaf's counts are not those of its rows");
    }
    return rowCount;
  }

  private void takeFromLeaves(Chunk chunk) {
    correct = 0;
    store.forEachRow(
        chunk,
        state.schema().featureCount(),
        (row, label, unused) -> {
          if (chunk.status() == Chunk.Status.LEARNED) {
            LeafNode leaf = store.leafOf(state.trees(), row);
            leaf.count(label, -1);
            correct += leaf.label == label ? 1 : 0;
          }
        });
    require(
        correct == chunk.correct(),
        "chunk %d has %d correct rows, and %d on record"
            .formatted(chunk.id(), correct, chunk.correct()));
  }

  private void require(boolean holds, String problem) {
    if (!holds) {
      throw store.database.damaged(problem, null);
    }
  }
}
