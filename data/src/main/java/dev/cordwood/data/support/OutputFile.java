package dev.cordwood.data.support;

import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.table.parts.PartFiles;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/// A buffered file that appears only on [#commit], and is gzipped if its name ends in `.gz`.
public final class OutputFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final AtomicFile file;
  private final OutputStream out;

  public OutputFile(Path path) throws IOException {
    this.file = new AtomicFile(path);
    OutputStream buffered = new BufferedOutputStream(file.stream(), BUFFER_BYTES);
    this.out = endsIn(path, ".gz") ? new GZIPOutputStream(buffered, BUFFER_BYTES) : buffered;
  }

  /// Whether a file's name has an ending, in any letter case.
  public static boolean endsIn(Path path, String ending) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(ending);
  }

  /// Whether writing the one would replace the other.
  public static boolean wouldReplace(Path output, Path input) {
    try {
      return Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(output, input);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", input, failure);
    }
  }

  /// Refuses an output that a read of a folder or a glob would take for one of its parts.
  public static void requireNoPartOf(Path input, Path output) {
    if (PartFiles.wouldTake(input, output)) {
      throw new SettingException(
          "the output would be a part of the input %s; write it elsewhere, or start its name with _"
              .formatted(input));
    }
  }

  public OutputStream stream() {
    return out;
  }

  /// See [AtomicFile#discardOnExit].
  public void discardOnExit() {
    file.discardOnExit();
  }

  public void commit() throws IOException {
    if (out instanceof GZIPOutputStream gzip) {
      gzip.finish();
    }
    out.flush();
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
