package dev.cordwood.data.stream;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.io.IoFailures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/// A file of predictions that grows with its stream. A checkpoint holds a [Mark] in it, and a
/// resumed run cuts it back to there, so that each row has one line even after a crash.
public final class PredictionFile implements AutoCloseable {
  private static final int TAIL_BYTES = 4096;

  /// A length of the file, with a checksum of the bytes before it to know the file again.
  public record Mark(long bytes, int tailChecksum) {
    public static final Mark NONE = new Mark(0, 0);
  }

  private final Path path;
  private final FileChannel file;

  private PredictionFile(Path path, FileChannel file) {
    this.path = path;
    this.file = file;
  }

  /// `resumeAt` is null for a new run, which replaces the file.
  public static PredictionFile open(Path path, byte[] header, @Nullable Mark resumeAt) {
    try {
      FileChannel file = FileChannel.open(path, CREATE, READ, WRITE);
      try {
        PredictionFile opened = new PredictionFile(path, file);
        opened.start(header, resumeAt);
        return opened;
      } catch (IOException | RuntimeException failure) {
        file.close();
        throw failure;
      }
    } catch (IOException failure) {
      throw IoFailures.cannot("write", path, failure);
    }
  }

  public void append(byte[] lines) {
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(lines); rest.hasRemaining(); ) {
        file.write(rest);
      }
    } catch (IOException failure) {
      throw IoFailures.cannot("write", path, failure);
    }
  }

  /// The end of the file, once all of it is on the disk.
  public Mark mark() {
    try {
      file.force(false);
      return markAt(file.position());
    } catch (IOException failure) {
      throw IoFailures.cannot("write", path, failure);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException failure) {
      throw IoFailures.cannot("write", path, failure);
    }
  }

  private void start(byte[] header, @Nullable Mark resumeAt) throws IOException {
    if (resumeAt == null || file.size() == 0) {
      file.truncate(0);
      append(header);
      return;
    }
    if (resumeAt.bytes == 0 || !markAt(resumeAt.bytes).equals(resumeAt)) {
      throw new InputException(
          path + " is not the checkpoint's file of predictions, or has changed; name a new file");
    }
    if (!Arrays.equals(read(0, header.length), header)) {
      throw new InputException(
          path + " has other columns; repeat --keep and --classes, or name a new file");
    }
    file.truncate(resumeAt.bytes).position(resumeAt.bytes);
  }

  private Mark markAt(long end) throws IOException {
    int length = (int) Math.min(end, TAIL_BYTES);
    CRC32C sum = new CRC32C();
    sum.update(read(end - length, length));
    return new Mark(end, (int) sum.getValue());
  }

  /// Fewer bytes if the file ends first.
  private byte[] read(long from, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    int count = 0;
    while (bytes.hasRemaining() && count >= 0) {
      count = file.read(bytes, from + bytes.position());
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
