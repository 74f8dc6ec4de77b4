package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.parquet.ParquetSource;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.text.DelimitedSource;
import dev.cordwood.table.text.LibsvmSource;
import dev.cordwood.table.text.TextChunker;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/// Finds a table's format from its first bytes.
final class Sources {
  private static final int HEAD_BYTES = 8;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final String PARQUET = "PAR1";

  private static final Map<String, String> OTHER_KINDS =
      Map.of(
          "PK\u0003\u0004", "a zip archive or an Excel workbook",
          "\u00D0\u00CF\u0011\u00E0", "an old Excel workbook",
          "ARROW1", "an Arrow file",
          "(\u00B5/\u00FD", "compressed with zstd",
          "\u00FD7zXZ", "compressed with xz");

  private Sources() {}

  static Source open(Path file, ReadSettings options) throws IOException {
    if (!Files.isRegularFile(file)) {
      return open(Files.newInputStream(file), file.toString(), options);
    }
    FileChannel channel = FileChannel.open(file);
    double size = (double) channel.size();
    Source.Progress progress = () -> OptionalDouble.of((double) channel.position() / size);
    return open(Channels.newInputStream(channel), file, file.toString(), options, progress);
  }

  static Source open(InputStream stream, String name, ReadSettings options) throws IOException {
    return open(stream, null, name, options, OptionalDouble::empty);
  }

  private static Source open(
      InputStream stream,
      @Nullable Path file,
      String name,
      ReadSettings options,
      Source.Progress progress)
      throws IOException {
    try {
      PushbackInputStream in = new PushbackInputStream(stream, HEAD_BYTES);
      boolean gzipped = peek(in).startsWith("\u001F\u008B");
      if (gzipped) {
        in = new PushbackInputStream(new GZIPInputStream(in, BUFFER_BYTES), HEAD_BYTES);
      }
      String head = peek(in);
      // A header may start with the same letters, but binary data does not go on as text.
      if (head.startsWith(PARQUET) && !head.matches("PAR1[ -~\t\r\n]+")) {
        return openParquet(in, gzipped ? null : file, name);
      }
      for (Map.Entry<String, String> kind : OTHER_KINDS.entrySet()) {
        if (head.startsWith(kind.getKey())) {
          throw new TableException(name + " is " + kind.getValue() + "; save it as CSV or Parquet");
        }
      }
      TextChunker text = new TextChunker(Decoding.open(in, head, options.encoding), name, progress);
      text.skip(options.skipLines);
      text.skipBlankLines();
      return options.delimiter == null
              && LibsvmSource.recognizes(text.peek(LibsvmSource.SAMPLE_LINES))
          ? new LibsvmSource(text, name, options)
          : new DelimitedSource(text, name, options);
    } catch (IOException | RuntimeException failure) {
      stream.close();
      throw failure;
    }
  }

  /// Parquet is read from its end, so a stream is first copied to a file.
  private static Source openParquet(InputStream in, @Nullable Path file, String name)
      throws IOException {
    try (in) {
      if (file != null) {
        return new ParquetSource(file, name, () -> {});
      }
      Path copy = Files.createTempFile("cordwood", ".parquet");
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
        return new ParquetSource(copy, name, () -> Files.deleteIfExists(copy));
      } catch (IOException | RuntimeException failure) {
        Files.deleteIfExists(copy);
        throw failure;
      }
    }
  }

  /// The first bytes, one character each.
  private static String peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }
}
