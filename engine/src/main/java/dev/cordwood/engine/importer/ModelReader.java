package dev.cordwood.engine.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.cord.CordReader;
import dev.cordwood.engine.events.Events;
import dev.cordwood.engine.events.LoadEvent;
import dev.cordwood.engine.importer.catboost.CatboostBinaryReader;
import dev.cordwood.engine.importer.irithyll.IrithyllImporter;
import dev.cordwood.engine.importer.lightgbm.LightgbmImporter;
import dev.cordwood.engine.importer.onnx.OnnxImporter;
import dev.cordwood.engine.importer.pmml.PmmlImporter;
import dev.cordwood.engine.importer.ranklib.RanklibImporter;
import dev.cordwood.engine.importer.spark.SparkFolder;
import dev.cordwood.engine.importer.xgboost.XgboostBinaryImporter;
import dev.cordwood.engine.importer.xgboost.XgboostImporter;
import dev.cordwood.engine.json.UbjsonReader;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/// Reads a model in any known format. The content decides, never the file's name.
public final class ModelReader {
  private static final int BUFFER_BYTES = 1 << 16;

  @FunctionalInterface
  private interface Reading {
    Model run() throws IOException;
  }

  private ModelReader() {}

  /// Maps a `.cord` file, and parses any other.
  public static Model read(Path file) throws IOException {
    return recorded(file.toString(), () -> readFile(file, isMappable(file)));
  }

  /// Never maps, so the file may be overwritten afterwards.
  public static Model copy(Path file) throws IOException {
    return recorded(file.toString(), () -> readFile(file, false));
  }

  /// Reads to the end of the stream and leaves it open.
  public static Model read(InputStream stream) throws IOException {
    return recorded(null, () -> readStream(stream, 0));
  }

  private static Model recorded(@Nullable String file, Reading reading) throws IOException {
    LoadEvent event = Events.beginLoad();
    if (event == null) {
      return reading.run();
    }
    try {
      Model model = reading.run();
      event.loaded(file, model);
      return model;
    } catch (IOException | RuntimeException failure) {
      event.failed(file, failure);
      throw failure;
    }
  }

  private static Model readFile(Path file, boolean mayMap) throws IOException {
    if (Files.isDirectory(file)) {
      try {
        return MlflowFolder.recognizes(file) ? MlflowFolder.read(file) : SparkFolder.read(file);
      } catch (OutOfMemoryError e) {
        throw outOfHeap();
      }
    }
    return readPlainFile(file, mayMap);
  }

  static Model readPlainFile(Path file, boolean mayMap) throws IOException {
    try (PushbackInputStream in =
        new PushbackInputStream(Files.newInputStream(file), Format.HEAD_BYTES)) {
      return mayMap && CordReader.recognizes(peek(in))
          ? CordReader.map(file)
          : readStream(in, Files.size(file));
    }
  }

  /// `knownBytes` is 0 when the size shows only as the stream is read.
  private static Model readStream(InputStream stream, long knownBytes) throws IOException {
    try {
      return read(new MeteredStream(stream, ModelReader::checkSize), knownBytes, true);
    } catch (OutOfMemoryError e) {
      throw outOfHeap();
    }
  }

  /// All that the reader held is garbage by now, so the caller can carry on.
  private static Refusal outOfHeap() {
    return Refusal.unsupported(
        "reading it needs more than this JVM's %d MB of heap; raise -Xmx"
            .formatted(Runtime.getRuntime().maxMemory() >> 20));
  }

  private static Model read(MeteredStream source, long knownBytes, boolean mayBeCompressed)
      throws IOException {
    PushbackInputStream in = new PushbackInputStream(source, Format.HEAD_BYTES);
    String head = peek(in);
    // A huge file that is no model should be told what it is, not that it is too large.
    Format format = Format.of(head);
    checkSize(knownBytes);
    return switch (format) {
      case CORD -> CordReader.read(in);
      case GZIP -> {
        if (!mayBeCompressed) {
          throw Refusal.unrecognized("it is gzipped twice; unpack it once");
        }
        yield readCompressed(in, source);
      }
      case JSON -> JsonModels.read(head.startsWith("{\0") ? asUtf8(in, head) : in);
      case UBJSON -> XgboostImporter.read(UbjsonReader.read(in));
      case LIGHTGBM -> {
        in.skipNBytes(head.length() - Format.withoutLead(head).length());
        yield LightgbmImporter.read(
            new BufferedReader(new InputStreamReader(in, UTF_8), BUFFER_BYTES));
      }
      case RANKLIB -> RanklibImporter.read(new InputStreamReader(in, UTF_8), List.of());
      case XGBOOST_BINARY -> XgboostBinaryImporter.read(whole(in));
      case CATBOOST_BINARY -> CatboostBinaryReader.read(whole(in));
      case IRITHYLL -> IrithyllImporter.read(whole(in));
      case PMML -> PmmlImporter.read(in);
      case ONNX -> OnnxImporter.read(whole(in));
    };
  }

  private static Model readCompressed(InputStream in, MeteredStream compressed) throws IOException {
    try (InputStream unpacked = new GZIPInputStream(in, BUFFER_BYTES)) {
      return read(
          new MeteredStream(
              unpacked,
              bytes -> {
                checkSize(bytes);
                if (bytes
                    > Math.max(
                        Limits.FREELY_UNPACKED_BYTES, Limits.MAX_EXPANSION * compressed.count())) {
                  throw Refusal.unsupported(
                      "it unpacks to over %d times its size, which is the limit; unpack it first"
                          .formatted(Limits.MAX_EXPANSION));
                }
              }),
          0,
          false);
    } catch (EOFException e) {
      throw Refusal.damaged("its gzip data is cut short");
    } catch (ZipException invalid) {
      throw Refusal.damaged("its gzip data is invalid (" + invalid.getMessage() + ")");
    }
  }

  /// JSON in little-endian UTF-16 or UTF-32, as Windows tools write it.
  private static InputStream asUtf8(InputStream in, String head) throws IOException {
    Charset wide = Charset.forName(head.startsWith("{\0\0\0") ? "UTF-32LE" : "UTF-16LE");
    return new ByteArrayInputStream(new String(in.readAllBytes(), wide).getBytes(UTF_8));
  }

  private static ByteBuffer whole(InputStream in) throws IOException {
    return ByteBuffer.wrap(in.readAllBytes());
  }

  private static void checkSize(long bytes) {
    Limits.check(bytes, Limits.MAX_FILE_BYTES, "bytes");
  }

  private static boolean isMappable(Path file) {
    return Files.isRegularFile(file) && file.getFileSystem().equals(FileSystems.getDefault());
  }

  /// The first bytes, one character each.
  private static String peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(Format.HEAD_BYTES);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }
}
