package dev.cordwood.bench.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.support.Heap;
import dev.cordwood.bench.support.MarkdownTable;
import dev.cordwood.engine.HeldModel;
import dev.cordwood.engine.LiveModels;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Results;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.peers.XgboostPeer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.ObjectName;

/// How fast a new JVM puts a folder of small models live, warm-up included, and what each holds.
public final class ManyModelsBenchmark {
  private static final int MODELS = 1000;

  /// This many models are trained, in different shapes, and the rest are their copies. Nothing is
  /// shared between copies once they are loaded.
  private static final int SHAPES = 20;

  private static final int FEATURES = 20;
  private static final int TRAINING_ROWS = 2000;

  /// The JVM counts all that arenas allocate under this heading.
  private static final Pattern OFF_HEAP =
      Pattern.compile("Other \\(reserved=\\d+, committed=(\\d+)");

  private ManyModelsBenchmark() {}

  /// Measures in a JVM of its own, whose kernels are cold and which tracks its native memory.
  static String run(List<String> jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("--add-modules=jdk.incubator.vector", "-XX:NativeMemoryTracking=summary"));
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(ManyModelsBenchmark.class.getName(), folder().toString()));
    Process child =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String table = new String(child.getInputStream().readAllBytes(), UTF_8);
    if (child.onExit().join().exitValue() != 0) {
      throw new IOException("the JVM that loads the models failed");
    }
    return table;
  }

  public static void main(String[] args) throws JMException {
    MarkdownTable table =
        new MarkdownTable(
            "Step",
            "Seconds:",
            "Models a second:",
            "Heap a model:",
            "Off-heap a model:",
            "Threads:");
    Usage empty = Usage.now();
    long start = System.nanoTime();
    try (LiveModels models =
        LiveScorer.builder()
            .watchAll(
                List.of(Path.of(args[0])),
                Duration.ofSeconds(1),
                (unusedFile, cause) -> System.err.println(cause.getMessage()))) {
      addStep(table, "Load and warm", start, empty);
      if (models.names().size() != MODELS) {
        throw new IllegalStateException(models.names().size() + " models went live");
      }
      start = System.nanoTime();
      Results results = Results.of(Output.PREDICTION).withReasons(3);
      for (String name : models.names()) {
        try (HeldModel model = models.hold(name).orElseThrow()) {
          model.predict(new float[FEATURES], 1, results);
        }
      }
      addStep(table, "Then ask each for reasons", start, empty);
    }
    System.out.print(table);
  }

  private static void addStep(MarkdownTable table, String step, long start, Usage empty)
      throws JMException {
    double seconds = (System.nanoTime() - start) / 1e9;
    Usage now = Usage.now();
    table.add(
        step,
        MarkdownTable.number("%.1f", seconds),
        MarkdownTable.number("%.0f", MODELS / seconds),
        MarkdownTable.number("%.0f kB", (now.heap() - empty.heap()) / 1e3 / MODELS),
        MarkdownTable.number("%.0f kB", (now.offHeap() - empty.offHeap()) / 1e3 / MODELS),
        Integer.toString(now.threads() - empty.threads()));
  }

  /// XGBoost's JSON files, of 20 to 96 trees with depths from 3 to 6. They are made once.
  private static Path folder() throws IOException {
    Path folder = Files.createDirectories(ModelFolder.path().resolve("many"));
    if (!Files.exists(file(folder, MODELS - 1))) {
      for (int model = 0; model < MODELS; model++) {
        if (model < SHAPES) {
          train(model, file(folder, model));
        } else {
          Files.copy(
              file(folder, model % SHAPES),
              file(folder, model),
              StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
    return folder;
  }

  private static Path file(Path folder, int model) {
    return folder.resolve("model" + model + ".json");
  }

  private static void train(int shape, Path file) {
    SyntheticRows rows = new SyntheticRows(TRAINING_ROWS, FEATURES, shape);
    Map<String, Object> settings =
        Map.of(
            "objective", "binary:logistic", "max_depth", 3 + shape % 4, "eta", 0.1, "nthread", 1);
    try (XgboostPeer peer =
        XgboostPeer.train(
            rows.values,
            FEATURES,
            matrix -> matrix.setLabel(rows.labels),
            settings,
            20 + 4 * shape)) {
      peer.save(file);
    }
  }

  private record Usage(long heap, long offHeap, int threads) {
    static Usage now() throws JMException {
      long heap = Heap.liveBytes();
      Object summary =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "vmNativeMemory",
                  new Object[] {new String[] {"summary", "scale=1"}},
                  new String[] {String[].class.getName()});
      if (!summary.toString().contains("Total:")) {
        throw new IllegalStateException(summary.toString());
      }
      // The heading is left out while nothing has been allocated under it.
      Matcher other = OFF_HEAP.matcher(summary.toString());
      long offHeap = other.find() ? Long.parseLong(other.group(1)) : 0;
      return new Usage(heap, offHeap, ManagementFactory.getThreadMXBean().getThreadCount());
    }
  }
}
