package dev.cordwood.table.parquet.format;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/// How pages are compressed.
public enum Codec {
  UNCOMPRESSED(0),
  SNAPPY(1),
  GZIP(2),
  BROTLI(4),
  /// Hadoop's frames of LZ4 blocks; or one bare block, from old releases of Arrow.
  LZ4(5),
  ZSTD(6),
  LZ4_RAW(7);

  private static final int LZO = 3;

  private final int id;

  Codec(int id) {
    this.id = id;
  }

  static Codec of(int id) {
    for (Codec codec : values()) {
      if (codec.id == id) {
        return codec;
      }
    }
    throw new ParquetFault(
        (id == LZO ? "its codec is LZO" : "its codec has the unknown number " + id)
            + "; write it with Snappy or Zstandard");
  }

  /// Snappy, which every reader takes; or gzip, where Snappy's native code cannot be loaded.
  public static Codec forWriting() {
    try {
      Snappy.maxCompressedLength(0);
      return SNAPPY;
    } catch (LinkageError | SnappyError unavailable) {
      return GZIP;
    }
  }

  int id() {
    return id;
  }

  /// Compresses with a codec that [#forWriting] gave.
  public byte[] compress(byte[] from, int length) {
    try {
      if (this == SNAPPY) {
        byte[] into = new byte[Snappy.maxCompressedLength(length)];
        return Arrays.copyOf(into, Snappy.compress(from, 0, length, into, 0));
      }
      ByteArrayOutputStream into = new ByteArrayOutputStream();
      try (GZIPOutputStream gzip = new GZIPOutputStream(into)) {
        gzip.write(from, 0, length);
      }
      return into.toByteArray();
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /// Fills exactly `size` bytes of `into` from `at` on.
  public void expand(byte[] from, int start, int length, byte[] into, int at, int size) {
    try {
      if (expandAtMost(from, start, length, into, at, size) != size) {
        throw ParquetFault.damaged("a page does not have the size that it declares");
      }
    } catch (IOException | ZstdException | LZ4Exception | IndexOutOfBoundsException failure) {
      throw new ParquetFault("it is damaged: a page is not valid " + this + " data", failure);
    } catch (LinkageError | SnappyError unavailable) {
      throw new ParquetFault(
          "the native code for %s cannot be loaded; set java.io.tmpdir to a folder that allows it"
              .formatted(this),
          unavailable);
    }
  }

  private long expandAtMost(byte[] from, int start, int length, byte[] into, int at, int size)
      throws IOException {
    return switch (this) {
      case UNCOMPRESSED -> {
        System.arraycopy(from, start, into, at, Math.min(length, size));
        yield length;
      }
      // The native code trusts the length in its input, and would write past the array.
      case SNAPPY ->
          Snappy.uncompressedLength(from, start, length) == size
              ? Snappy.uncompress(from, start, length, into, at)
              : -1;
      case GZIP ->
          drain(new GZIPInputStream(new ByteArrayInputStream(from, start, length)), into, at, size);
      case BROTLI -> expandBrotli(new ByteArrayInputStream(from, start, length), into, at, size);
      case ZSTD -> Zstd.decompressByteArray(into, at, size, from, start, length);
      case LZ4_RAW -> expandLz4(from, start, length, into, at, size);
      case LZ4 ->
          expandLz4Frames(from, start, length, into, at, size)
              ? size
              : expandLz4(from, start, length, into, at, size);
    };
  }

  private static int expandBrotli(InputStream in, byte[] into, int at, int size)
      throws IOException {
    try {
      return drain(new BrotliInputStream(in), into, at, size);
    } catch (IllegalStateException | IllegalArgumentException failure) {
      throw new IOException(failure);
    }
  }

  private static int drain(InputStream in, byte[] into, int at, int size) throws IOException {
    try (in) {
      int count = in.readNBytes(into, at, size);
      return in.read() < 0 ? count : -1;
    }
  }

  private static int expandLz4(byte[] from, int start, int length, byte[] into, int at, int size) {
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(from, start, length, into, at, size);
  }

  /// Each frame has its expanded size and then its stored size, big-endian.
  private static boolean expandLz4Frames(
      byte[] from, int start, int length, byte[] into, int at, int size) {
    ByteBuffer frames = ByteBuffer.wrap(from, start, length);
    int done = 0;
    while (frames.remaining() >= 2 * Integer.BYTES) {
      int expanded = frames.getInt();
      int stored = frames.getInt();
      if (expanded < 0 || expanded > size - done || stored < 0 || stored > frames.remaining()) {
        return false;
      }
      done += expandLz4(from, frames.position(), stored, into, at + done, expanded);
      frames.position(frames.position() + stored);
    }
    return done == size && !frames.hasRemaining();
  }
}
