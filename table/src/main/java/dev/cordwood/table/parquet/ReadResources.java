package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.pages.DecodeBuffers;
import dev.cordwood.table.parquet.pages.LeafBuffers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/// What the threads of one read share from row group to row group: scratch arrays, and the
/// temporary files that must go even if the read ends early.
final class ReadResources {
  private final LeafBuffers buffers = new LeafBuffers();
  private final List<DecodeBuffers> idle = new ArrayList<>();
  private final List<SpillFile> open = new ArrayList<>();

  synchronized DecodeBuffers borrowScratch() {
    return idle.isEmpty() ? new DecodeBuffers(buffers) : idle.removeLast();
  }

  synchronized void giveBack(DecodeBuffers scratch) {
    idle.add(scratch);
  }

  synchronized void opened(SpillFile file) {
    open.add(file);
  }

  synchronized void close(SpillFile file) {
    open.remove(file);
    try {
      file.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  synchronized void closeAll() {
    idle.clear();
    buffers.clear();
    while (!open.isEmpty()) {
      close(open.getLast());
    }
  }
}
