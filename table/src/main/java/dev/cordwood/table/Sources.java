package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/// Finds a table's format from its first bytes.
final class Sources {
  private static final int HEAD_BYTES = 8;
  private static final int BUFFER_BYTES = 1 << 16;

  private static final Map<String, String> OTHER_KINDS =
      Map.of(
          "PK\u0003\u0004", "a zip archive or an Excel workbook",
          "\u00D0\u00CF\u0011\u00E0", "an old Excel workbook",
          "PAR1", "a Parquet file",
          "ARROW1", "an Arrow file",
          "(\u00B5/\u00FD", "compressed with zstd",
          "\u00FD7zXZ", "compressed with xz");

  private Sources() {}

  static Source open(Path file, TableOptions options) throws IOException {
    return open(Files.newInputStream(file), file.toString(), options);
  }

  static Source open(InputStream stream, String name, TableOptions options) throws IOException {
    try {
      PushbackInputStream in = new PushbackInputStream(stream, HEAD_BYTES);
      if (peek(in).startsWith("\u001F\u008B")) {
        in = new PushbackInputStream(new GZIPInputStream(in, BUFFER_BYTES), HEAD_BYTES);
      }
      String head = peek(in);
      for (Map.Entry<String, String> kind : OTHER_KINDS.entrySet()) {
        if (head.startsWith(kind.getKey())) {
          throw new TableException(name + " is " + kind.getValue() + "; save it as CSV");
        }
      }
      return new DelimitedSource(Decoding.open(in, head, options.encoding), name, options);
    } catch (IOException | RuntimeException failure) {
      stream.close();
      throw failure;
    }
  }

  /// The first bytes, one character each.
  private static String peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }
}
