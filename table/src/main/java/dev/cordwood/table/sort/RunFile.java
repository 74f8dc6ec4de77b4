package dev.cordwood.table.sort;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;

/// Sorted runs of rows, one after another in a temporary file. The file loses its name as it is
/// opened (on Windows, as it is closed), so the system frees it however the process ends.
///
/// Its methods throw [UncheckedIOException], which keeps its faults apart from the output's.
final class RunFile implements AutoCloseable {
  /// Of each run that is being read or written.
  static final int BUFFER_BYTES = 1 << 15;

  private record Run(long start, long rowCount) {}

  private final Path folder;
  private final FileChannel channel;
  private final DataOutputStream out;
  private final List<Run> runs = new ArrayList<>();
  private long size;
  private long runStart;
  private long runRows;

  RunFile(Path folder) {
    this.folder = folder;
    FileAttribute<?>[] ownerOnly =
        folder.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    try {
      this.channel =
          FileChannel.open(
              folder.resolve("cordwood-" + UUID.randomUUID() + ".runs"),
              Set.of(
                  StandardOpenOption.CREATE_NEW,
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE),
              ownerOnly);
    } catch (IOException failure) {
      throw failed(folder, failure);
    }
    this.out =
        new DataOutputStream(
            new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES));
  }

  int runCount() {
    return runs.size();
  }

  void add(SortRow row) {
    try {
      out.writeInt(row.bytes.length);
      out.write(row.bytes);
    } catch (IOException failure) {
      throw failed(folder, failure);
    }
    size += Integer.BYTES + row.bytes.length;
    runRows++;
  }

  void endRun() {
    try {
      out.flush();
    } catch (IOException failure) {
      throw failed(folder, failure);
    }
    runs.add(new Run(runStart, runRows));
    runStart = size;
    runRows = 0;
  }

  /// Passes on the rows of some neighbouring runs in order. Of equal rows, the earlier run's come
  /// first.
  void merge(int from, int to, Consumer<SortRow> sink) {
    PriorityQueue<Cursor> cursors =
        new PriorityQueue<>(
            Comparator.<Cursor, SortRow>comparing(cursor -> cursor.row)
                .thenComparingLong(cursor -> cursor.run.start));
    runs.subList(from, to).forEach(run -> cursors.add(new Cursor(run)));
    for (Cursor least; (least = cursors.poll()) != null; ) {
      sink.accept(least.row);
      if (least.rowsRead < least.run.rowCount) {
        least.row = least.read();
        cursors.add(least);
      }
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException failure) {
      throw failed(folder, failure);
    }
  }

  private static UncheckedIOException failed(Path folder, IOException failure) {
    String cause = String.valueOf(failure.getMessage());
    if (failure instanceof FileSystemException refused) {
      cause =
          Files.isDirectory(folder)
              ? Objects.requireNonNullElse(refused.getReason(), "permission denied")
              : "no such folder";
    }
    return new UncheckedIOException(
        "cannot keep the sort's temporary file in " + folder + ": " + cause, failure);
  }

  /// Reads a run, which is never empty, without moving the channel that all runs share.
  private final class Cursor {
    private final Run run;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
    private final byte[] length = new byte[Integer.BYTES];
    private long position;
    private long rowsRead;
    private SortRow row;

    Cursor(Run run) {
      this.run = run;
      this.position = run.start;
      this.row = read();
    }

    private SortRow read() {
      try {
        fill(length);
        byte[] bytes = new byte[ByteBuffer.wrap(length).getInt()];
        fill(bytes);
        rowsRead++;
        return new SortRow(bytes);
      } catch (IOException failure) {
        throw failed(folder, failure);
      }
    }

    private void fill(byte[] target) throws IOException {
      int done = 0;
      while (done < target.length) {
        if (!buffer.hasRemaining()) {
          if (channel.read(buffer.clear(), position) < 0) {
            throw new EOFException();
          }
          position += buffer.flip().limit();
        }
        int count = Math.min(buffer.remaining(), target.length - done);
        buffer.get(target, done, count);
        done += count;
      }
    }
  }
}
