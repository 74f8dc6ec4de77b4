package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.parts.PartFiles.Part;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/// A part's source, which stays open while it is being cut and until its last chunk is decoded.
final class OpenPart {
  final Part part;
  final Source source;

  private final AtomicInteger users = new AtomicInteger(1);

  OpenPart(Part part, Source source) {
    this.part = part;
    this.source = source;
  }

  String name() {
    return part.file().toString();
  }

  void hold() {
    users.incrementAndGet();
  }

  void release() {
    if (users.decrementAndGet() == 0) {
      closeSource();
    }
  }

  boolean isClosed() {
    return users.get() <= 0;
  }

  /// Does not wait for chunks, which a read that has failed never decodes.
  void close() {
    if (users.getAndSet(0) > 0) {
      closeSource();
    }
  }

  private void closeSource() {
    try {
      source.close();
    } catch (IOException failure) {
      throw unreadable(name(), failure);
    }
  }
}
