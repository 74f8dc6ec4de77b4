package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.ProjectReport.Rebuild;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/// Learns the pending chunks, rebuilds where the settings ask for it, and then forgets old chunks.
final class Updater {
  private final Store store;
  private final ProjectState state;
  private final Generations trees;
  private final int width;
  private final List<Chunk> learned = new ArrayList<>();
  private final List<Rebuild> rebuilds = new ArrayList<>();

  // Of the chunk that is being learned.
  private long correctOnArrival;
  private long correct;

  Updater(Store store, ProjectState state) {
    this.store = store;
    this.state = state;
    this.trees = state.trees();
    this.width = state.schema().featureCount();
  }

  IncrementalTree.Update update() {
    List<Chunk> pending = store.chunks(Chunk.Status.PENDING);
    if (trees.isEmpty() && !pending.isEmpty()) {
      growFirst(pending);
    } else {
      pending.forEach(this::learn);
    }
    return new IncrementalTree.Update(List.copyOf(learned), List.copyOf(rebuilds), forgetOldest());
  }

  private void growFirst(List<Chunk> pending) {
    RowList rows = new RowList(width);
    pending.forEach(chunk -> store.forEachRow(chunk, width, rows::add));
    trees.roots.add(state.grower().grow(rows, unused -> true));
    int row = 0;
    for (Chunk chunk : pending) {
      correct = 0;
      for (long left = chunk.rowCount(); left > 0; left--, row++) {
        correct += trees.answer(rows.row(row)).label == rows.label(row) ? 1 : 0;
      }
      record(chunk, OptionalLong.empty());
    }
  }

  private void learn(Chunk chunk) {
    correctOnArrival = 0;
    correct = 0;
    store.forEachRow(
        chunk,
        width,
        (row, label, unused) -> {
          correctOnArrival += trees.answer(row).label == label ? 1 : 0;
          correct += trees.learn(row, label).label == label ? 1 : 0;
        });
    record(chunk, OptionalLong.of(correctOnArrival));
    if ((double) correctOnArrival / (double) chunk.rowCount() < state.settings().rebuildBelow) {
      rebuilds.add(new Rebuilder(store, state).rebuildWeakLeaves());
    }
  }

  private void record(Chunk chunk, OptionalLong onArrival) {
    learned.add(
        new Chunk(
            chunk.id(), chunk.name(), Chunk.Status.LEARNED, chunk.rowCount(), onArrival, correct));
    store.put(learned.getLast());
  }

  private List<Chunk> forgetOldest() {
    IncrementalSettings settings = state.settings();
    List<Chunk> kept = settings.maxRows == 0 ? List.of() : store.chunks(Chunk.Status.LEARNED);
    long rowCount = kept.stream().mapToLong(Chunk::rowCount).sum();
    if (rowCount <= settings.maxRows) {
      return List.of();
    }
    List<Chunk> removed = new ArrayList<>();
    for (Chunk chunk : kept) {
      rowCount -= chunk.rowCount();
      if (rowCount < settings.keepRows) {
        break;
      }
      store.forEachRow(
          chunk, width, (row, label, unused) -> store.leafOf(trees, row).count(label, -1));
      store.removeRows(chunk);
      removed.add(chunk.with(Chunk.Status.REMOVED, chunk.correct()));
      store.put(removed.getLast());
    }
    return List.copyOf(removed);
  }
}
