package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/// Stores one chunk, a block of rows at a time.
final class Inserter {
  private static final int BLOCK_VALUES = 1 << 15;

  private final Store store;
  private final Vocabulary vocabulary;
  private final long id;
  private final RowList block;
  private long storedRows;
  private boolean open = true;

  /// Set while a batch is half stored, in case its source swallows the refusal.
  private boolean spoiled;

  Inserter(Store store, ProjectState state) {
    this.store = store;
    this.vocabulary = state.vocabulary();
    this.id = store.nextChunkId();
    this.block = new RowList(state.schema().featureCount());
  }

  Chunk insert(String name, Consumer<Consumer<Dataset>> batches) {
    Optional<Chunk> namesake = store.chunkNamed(name);
    if (namesake.isPresent()) {
      throw new DataException(
          "%s is stored already, as chunk %d".formatted(Refusal.quote(name), namesake.get().id()));
    }
    try {
      batches.accept(this::add);
    } finally {
      open = false;
    }
    requireUnspoiled();
    flush();
    if (storedRows == 0) {
      throw new DataException("the chunk has no row with any weight");
    }
    Chunk chunk = new Chunk(id, name, Chunk.Status.PENDING, storedRows, OptionalLong.empty(), 0);
    store.put(chunk);
    return chunk;
  }

  private void add(Dataset batch) {
    if (!open) {
      throw new IllegalStateException("the insertion has ended");
    }
    requireUnspoiled();
    spoiled = true;
    vocabulary.admit(
        (RawRows) batch,
        (row, label, weight) -> {
          block.add(row, label, weight);
          if (block.size() * block.width >= BLOCK_VALUES) {
            flush();
          }
        });
    spoiled = false;
  }

  private void requireUnspoiled() {
    if (spoiled) {
      throw new DataException("a batch was refused, so the chunk is not stored");
    }
  }

  private void flush() {
    if (block.size() > 0) {
      store.addBlock(id, storedRows, block);
      storedRows += block.size();
      block.clear();
    }
  }
}
