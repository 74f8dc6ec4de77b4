package dev.cordwood.table;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/// The ways in which a whole table may be compressed. Each reads on through files that were joined.
enum Compression {
  GZIP("gzip", "\\x1F\\x8B"),
  /// The second form is a skippable frame, with which parallel compressors start.
  ZSTANDARD("Zstandard", "\\(\\xB5/\\xFD|[P-_]\\*M\\x18"),
  /// A block follows the level, or else the end of an empty stream.
  BZIP2("bzip2", "BZh[1-9](1AY&SY|\\x17rE8P\\x90)");

  static final int HEAD_BYTES = 10;

  private static final int BUFFER_BYTES = 1 << 16;

  private final String title;
  private final Pattern magic;

  Compression(String title, String magic) {
    this.title = title;
    this.magic = Pattern.compile(magic);
  }

  /// `head` is the first bytes, one character each.
  static Optional<Compression> of(String head) {
    return Arrays.stream(values()).filter(kind -> kind.magic.matcher(head).lookingAt()).findFirst();
  }

  InputStream open(InputStream in) throws IOException {
    try {
      return new Explained(
          switch (this) {
            case GZIP -> new GZIPInputStream(new Available(in, 1), BUFFER_BYTES);
            case ZSTANDARD -> Zstandard.open(new Available(in, 0));
            case BZIP2 -> Bzip2.open(new Available(in, 0));
          });
    } catch (IOException failure) {
      throw explained(failure);
    }
  }

  private IOException explained(IOException failure) {
    String said = String.valueOf(failure.getMessage());
    if (failure instanceof EOFException || said.matches("(?is).*(truncated|unexpected end).*")) {
      return new IOException("it is cut short", failure);
    }
    return new IOException(
        said.contains("too much memory")
            ? "its Zstandard window is above the limit of 128 MB; compress it without --long"
            : "its " + title + " data is damaged",
        failure);
  }

  /// A class of its own, so that the library is loaded only for its files.
  private static final class Zstandard {
    static InputStream open(InputStream in) throws IOException {
      try {
        return new ZstdInputStreamNoFinalizer(in);
      } catch (LinkageError unloadable) {
        throw new TableException(
            "Zstandard's native library cannot be loaded; set java.io.tmpdir to a folder that allows programs, or decompress the table",
            unloadable);
      }
    }
  }

  private static final class Bzip2 {
    static InputStream open(InputStream in) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(in, BUFFER_BYTES), true);
    }
  }

  /// Answers [#available] itself. A pipe may fail to, and where it says 0, Java 21's gzip reader
  /// takes the end of one member for the end of all.
  private static final class Available extends FilterInputStream {
    private final int answer;

    Available(InputStream in, int answer) {
      super(in);
      this.answer = answer;
    }

    @Override
    public int available() {
      return answer;
    }
  }

  private final class Explained extends FilterInputStream {
    Explained(InputStream decompressed) {
      super(decompressed);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return in.read(into, offset, length);
      } catch (IOException failure) {
        throw explained(failure);
      }
    }
  }
}
