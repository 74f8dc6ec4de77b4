package dev.cordwood.trainer.state;

import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.engine.io.LearnerMagic;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.CRC32C;

/// One kind of stored learner, and the envelope around its fields: a magic number, the kind and its
/// version before them, and a checksum after.
///
/// @param kind names the learner in files, for good
/// @param version the latest version; all from 1 up to it are read
public record StateFormat(String kind, int version) {
  private static final byte[] MAGIC = LearnerMagic.bytes();

  /// The kind of learner that some bytes hold.
  public static String kindOf(byte[] stored) {
    return open(stored).readString();
  }

  /// Reads a file and hands its bytes to `parse`, whose complaints then name the file.
  public static <T> T readFile(Path file, Function<byte[], T> parse) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      // A wrong file may be far too large to read whole.
      in.mark(MAGIC.length);
      requireMagic(in.readNBytes(MAGIC.length));
      in.reset();
      return parse.apply(in.readAllBytes());
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    } catch (DataException bad) {
      throw new DataException(file + ": " + bad.getMessage());
    }
  }

  /// Writes a file that appears whole or not at all.
  public static void writeFile(Path file, byte[] stored) {
    try (AtomicFile out = new AtomicFile(file)) {
      out.stream().write(stored);
      out.commit();
    } catch (IOException failure) {
      throw IoFailures.cannot("write", file, failure);
    }
  }

  /// The envelope around what `fields` writes.
  public byte[] write(Consumer<StateWriter> fields) {
    return write(version, fields);
  }

  /// For fields that an earlier version can hold, so that earlier releases read them too.
  public byte[] write(int asVersion, Consumer<StateWriter> fields) {
    StateWriter out = new StateWriter();
    out.writeRaw(MAGIC);
    out.writeString(kind);
    out.writeInt(asVersion);
    fields.accept(out);
    byte[] unsealed = out.toBytes();
    out.writeInt(checksum(unsealed, unsealed.length));
    return out.toBytes();
  }

  /// Checks the envelope, and lets `fields` read all that is in it. A setting or an index that
  /// `fields` refuses counts as damage.
  ///
  /// @throws DataException if the bytes are damaged, too new or of another kind
  public <T> T read(byte[] stored, Function<StateReader, T> fields) {
    StateReader in = open(stored);
    String found = in.readString();
    if (!found.equals(kind)) {
      throw new DataException(
          "it holds a learner of the kind " + Refusal.quote(found) + ", not '" + kind + "'");
    }
    in.version = in.readInt();
    in.require(in.version >= 1, "its version is " + in.version);
    if (in.version > version) {
      throw new DataException(
          "it has version %d of the %s format, and this release reads up to %d; upgrade Cordwood"
              .formatted(in.version, kind, version));
    }
    try {
      T result = fields.apply(in);
      in.require(in.isAtEnd(), "it goes on after its last field");
      return result;
    } catch (DataException bad) {
      throw bad;
    } catch (IllegalArgumentException | IndexOutOfBoundsException impossible) {
      throw StateReader.damaged(String.valueOf(impossible.getMessage()));
    }
  }

  private static StateReader open(byte[] stored) {
    requireMagic(stored);
    int end = stored.length - Integer.BYTES;
    ByteBuffer bytes = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    if (end < MAGIC.length || bytes.getInt(end) != checksum(stored, end)) {
      throw StateReader.damaged("its checksum is wrong, so it was cut short or changed");
    }
    return new StateReader(bytes.limit(end).position(MAGIC.length));
  }

  private static void requireMagic(byte[] start) {
    if (!Arrays.equals(start, 0, Math.min(start.length, MAGIC.length), MAGIC, 0, MAGIC.length)) {
      throw new DataException("it is not a saved Cordwood learner");
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }
}
