package dev.cordwood.engine;

import dev.cordwood.engine.cord.CordWriter;
import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Reads and writes forests, and turns what goes wrong into the exceptions that [Forest] documents.
final class ForestFiles {
  /// Stands for a stream in messages.
  static final String STREAM_NAME = "the model stream";

  @FunctionalInterface
  interface Reader {
    Model read() throws IOException;
  }

  @FunctionalInterface
  private interface Writer {
    void write(Model model) throws IOException;
  }

  private ForestFiles() {}

  static Forest read(String name, Reader reader) {
    try {
      return new Forest(reader.read(), name);
    } catch (Refusal refusal) {
      throw ForestAccess.exceptionOf(refusal, name);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", name, failure);
    }
  }

  static void save(Forest forest, OutputStream out) {
    write(forest, STREAM_NAME, model -> CordWriter.write(model, out));
  }

  static void save(Forest forest, Path file) {
    write(
        forest,
        file,
        model -> {
          try (AtomicFile out = new AtomicFile(file)) {
            CordWriter.write(model, out.stream());
            out.commit();
          }
        });
  }

  /// Returns the warnings.
  static List<String> export(Forest forest, Path file, ExportFormat format) {
    List<String> warnings = new ArrayList<>();
    write(
        forest,
        file,
        model -> {
          try (AtomicFile out = new AtomicFile(file)) {
            warnings.addAll(format.write(model, out.stream()));
            out.commit();
          }
        });
    return List.copyOf(warnings);
  }

  private static void write(Forest forest, Object destination, Writer writer) {
    forest.requireOpen();
    forest.requireBaseScore();
    try {
      writer.write(forest.model());
    } catch (IOException failure) {
      throw IoFailures.cannot("write", destination, failure);
    } finally {
      Reference.reachabilityFence(forest);
    }
  }
}
