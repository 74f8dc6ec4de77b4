package dev.cordwood.table.parquet;

import dev.cordwood.table.parquet.pages.LeafBuffers;
import dev.cordwood.table.parquet.pages.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/// What the threads of one read share from row group to row group: scratch arrays, and the
/// temporary files that must go even if the read ends early.
final class ReadResources {
  private final LeafBuffers buffers = new LeafBuffers();
  private final List<Scratch> idle = new ArrayList<>();
  private final List<SpillFile> open = new ArrayList<>();

  synchronized Scratch borrowScratch() {
    return idle.isEmpty() ? new Scratch(buffers) : idle.removeLast();
  }

  synchronized void giveBack(Scratch scratch) {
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
