package dev.cordwood.table.parts;

import static dev.cordwood.table.read.ReadFailures.unreadable;

import dev.cordwood.table.parts.PartFiles.Part;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Opens a table's parts in turn, and closes those that are still open when it is closed.
final class PartQueue implements AutoCloseable {
  private final List<Part> parts;
  private final PartsSource.Opener opener;
  private final List<OpenPart> opened = new ArrayList<>();
  private int next;
  private long bytesPassed;

  PartQueue(List<Part> parts, PartsSource.Opener opener) {
    this.parts = parts;
    this.opener = opener;
  }

  /// A queue of its own over the parts that this one has yet to open.
  PartQueue rest() {
    return new PartQueue(parts.subList(next, parts.size()), opener);
  }

  /// The size of the parts that have been opened.
  long bytesPassed() {
    return bytesPassed;
  }

  /// The next part that is not blank, or null after the last.
  @Nullable OpenPart next(ReadSettings settings) {
    opened.removeIf(OpenPart::isClosed);
    while (next < parts.size()) {
      Part part = parts.get(next++);
      bytesPassed += part.bytes();
      try {
        Source source = opener.open(part.file(), settings);
        if (source != null) {
          opened.add(new OpenPart(part, source));
          return opened.getLast();
        }
      } catch (IOException failure) {
        throw unreadable(part.file().toString(), failure);
      }
    }
    return null;
  }

  /// Opens the last part once more.
  @Nullable OpenPart again(ReadSettings settings) {
    bytesPassed -= parts.get(--next).bytes();
    return next(settings);
  }

  /// As [#next], but passes over parts without rows too. Writers give those any columns.
  @Nullable OpenPart nextWithRows(ReadSettings settings) {
    OpenPart part;
    while ((part = next(settings)) != null && part.source.isEmpty()) {
      part.release();
    }
    return part;
  }

  @Override
  public void close() {
    opened.forEach(OpenPart::close);
  }
}
