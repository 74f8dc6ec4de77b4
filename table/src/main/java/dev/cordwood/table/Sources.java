package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.table.cells.Decoding;
import dev.cordwood.table.parquet.ParquetSource;
import dev.cordwood.table.parts.PartFiles;
import dev.cordwood.table.parts.PartsSource;
import dev.cordwood.table.read.ReadSettings;
import dev.cordwood.table.read.Source;
import dev.cordwood.table.text.DelimitedSource;
import dev.cordwood.table.text.JsonSource;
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
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/// Finds a table's format from its first bytes.
final class Sources {
  private static final String PARQUET = "PAR1";
  private static final int PARQUET_HEAD_BYTES = 8;

  /// A file or stream, decompressed.
  ///
  /// @param head its first bytes, one character each
  private record Content(
      InputStream in, String head, boolean wasCompressed, Source.Progress progress) {}

  private final @Nullable Path file;
  private final String name;
  private final ReadSettings options;

  /// `file` is null for what can be read only once.
  private Sources(@Nullable Path file, String name, ReadSettings options) {
    this.file = file;
    this.name = name;
    this.options = options;
  }

  static Source open(Path path, String name, ReadSettings options) throws IOException {
    Optional<PartFiles> parts = PartFiles.of(path, name);
    if (parts.isPresent()) {
      return withColumns(new PartsSource(parts.get(), name, options, Sources::openPart), name);
    }
    return Files.isRegularFile(path)
        ? withColumns(new Sources(path, name, options).open(content(path)), name)
        : open(Files.newInputStream(path), name, options);
  }

  static Source open(InputStream stream, String name, ReadSettings options) throws IOException {
    return withColumns(
        new Sources(null, name, options).open(content(stream, OptionalDouble::empty)), name);
  }

  /// Null if it is blank.
  private @Nullable Source open(Content content) throws IOException {
    try {
      // A header may start with the same letters, but binary data does not go on as text.
      String start =
          content.head().substring(0, Math.min(PARQUET_HEAD_BYTES, content.head().length()));
      if (start.startsWith(PARQUET) && !start.matches("PAR1[ -~\t\r\n]+")) {
        return openParquet(content.in(), content.wasCompressed() ? null : file);
      }
      OtherFormats.refuseKnown(content.head(), name);
      return openText(text(content));
    } catch (IOException | RuntimeException failure) {
      content.in().close();
      throw failure;
    }
  }

  private static @Nullable Source openPart(Path part, ReadSettings options) throws IOException {
    return new Sources(part, part.toString(), options).open(content(part));
  }

  private static Source withColumns(@Nullable Source source, String name) throws IOException {
    if (source != null && source.columnCount() > 0) {
      return source;
    }
    try (source) {
      throw new TableException(name + " is empty");
    }
  }

  private @Nullable Source openText(TextChunker text) throws IOException {
    if (text.hasEnded()) {
      text.close();
      return null;
    }
    if (options.delimiter != null) {
      return new DelimitedSource(text, name, options);
    }
    if (JsonSource.recognizes(text)) {
      return new JsonSource(text, file == null ? null : rereadable(file), name, options);
    }
    JsonSource.refuseCommented(text, name);
    return LibsvmSource.recognizes(text.peek(LibsvmSource.SAMPLE_LINES))
        ? new LibsvmSource(text, name, options)
        : new DelimitedSource(text, name, options);
  }

  private JsonSource.Rereadable rereadable(Path path) throws IOException {
    return new JsonSource.Rereadable(
        List.of(path.toAbsolutePath(), Files.size(path), Files.getLastModifiedTime(path)),
        () -> text(content(path)));
  }

  private TextChunker text(Content content) throws IOException {
    TextChunker text =
        new TextChunker(
            Decoding.open(content.in(), content.head(), options.encoding),
            name,
            content.progress());
    text.skip(options.skipLines);
    text.skipBlankLines();
    return text;
  }

  /// Parquet is read from its end, so a stream is first copied to a file.
  private Source openParquet(InputStream in, @Nullable Path plainFile) throws IOException {
    try (in) {
      if (plainFile != null) {
        return new ParquetSource(plainFile, name, options, () -> {});
      }
      Path copy = Files.createTempFile("cordwood", ".parquet");
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
        return new ParquetSource(copy, name, options, () -> Files.deleteIfExists(copy));
      } catch (IOException | RuntimeException failure) {
        Files.deleteIfExists(copy);
        throw failure;
      }
    }
  }

  private static Content content(Path path) throws IOException {
    double size = (double) Files.size(path);
    FileChannel channel = FileChannel.open(path);
    return content(
        Channels.newInputStream(channel),
        () -> OptionalDouble.of((double) channel.position() / size));
  }

  private static Content content(InputStream stream, Source.Progress progress) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, OtherFormats.HEAD_BYTES);
    try {
      Optional<Compression> compression = Compression.of(peek(in, Compression.HEAD_BYTES));
      if (compression.isPresent()) {
        in = new PushbackInputStream(compression.get().open(in), OtherFormats.HEAD_BYTES);
      }
      return new Content(in, peek(in, OtherFormats.HEAD_BYTES), compression.isPresent(), progress);
    } catch (IOException | RuntimeException failure) {
      in.close();
      throw failure;
    }
  }

  /// The first bytes, one character each.
  private static String peek(PushbackInputStream in, int count) throws IOException {
    byte[] head = in.readNBytes(count);
    in.unread(head);
    return new String(head, ISO_8859_1);
  }
}
