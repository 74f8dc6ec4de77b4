package dev.cordwood.engine.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.cord.CordReader;
import dev.cordwood.engine.importer.lightgbm.LightgbmImporter;
import dev.cordwood.engine.importer.xgboost.XgboostImporter;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.json.UbjsonReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Precision;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/// Reads a model in any known format. The content decides, never the file's name.
public final class ModelReader {
  private static final int HEAD_BYTES = 512;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Pattern UBJSON = Pattern.compile("\\{[LlIUi#$].*", Pattern.DOTALL);
  private static final Pattern LIGHTGBM = Pattern.compile("tree\\s*[\r\n].*", Pattern.DOTALL);

  private ModelReader() {}

  public static Model read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      PushbackInputStream peekable = new PushbackInputStream(in, HEAD_BYTES);
      return CordReader.recognizes(peek(peekable)) && isMappable(file)
          ? CordReader.map(file)
          : read(peekable);
    }
  }

  /// Reads to the end of the stream and leaves it open.
  public static Model read(InputStream stream) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, HEAD_BYTES);
    byte[] head = peek(in);
    if (CordReader.recognizes(head)) {
      return CordReader.read(in);
    }
    String start = new String(head, ISO_8859_1);
    if (UBJSON.matcher(start).matches()) {
      return XgboostImporter.read(UbjsonReader.read(in));
    }
    String text = start.replaceFirst("^\u00EF\u00BB\u00BF", "").stripLeading();
    if (text.startsWith("{")) {
      return XgboostImporter.read(JsonReader.read(in, Precision.FLOAT32));
    }
    if (LIGHTGBM.matcher(text).matches()) {
      in.skipNBytes(start.length() - text.length());
      return LightgbmImporter.read(
          new BufferedReader(new InputStreamReader(in, UTF_8), BUFFER_BYTES));
    }
    throw Refusal.unrecognized(
        head.length == 0
            ? "it is empty"
            : "it is not an XGBoost JSON or UBJSON model, a LightGBM text model or a .cord file");
  }

  private static boolean isMappable(Path file) {
    return Files.isRegularFile(file) && file.getFileSystem().equals(FileSystems.getDefault());
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return head;
  }
}
