package dev.cordwood.trainer.incremental;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.ChildJvm;
import dev.cordwood.testkit.Depth;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/// What only real processes can show.
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class KillTest {
  private static final int ROWS = 300;

  @TempDir Path folder;

  /// Changes a project until it is killed, and prints each step that it has reached.
  static final class Worker {
    private Worker() {}

    public static void main(String[] args) throws IOException {
      try (IncrementalTree tree = IncrementalTree.open(Path.of(args[0]))) {
        System.out.println("opened");
        var unused = System.in.read();
        for (int i = 0; i < 10_000; i++) {
          String name = args[1] + "-" + i;
          Dataset rows = Drift.chunk(name.hashCode(), i % 4, ROWS);
          tree.insert(name, sink -> feed(sink, rows, args[1].equals("huge")));
          System.out.println("stored " + name);
          tree.update();
          System.out.println("updated");
          tree.rebuild();
          System.out.println("rebuilt");
        }
      }
    }

    /// A huge chunk outgrows SQLite's cache, so pages that are not committed reach the disk.
    private static void feed(Consumer<Dataset> sink, Dataset rows, boolean huge) {
      for (int batch = 0; batch < (huge ? 100_000 : 1); batch++) {
        sink.accept(rows);
        if (batch == 500) {
          System.out.println("spilled");
        }
      }
    }
  }

  @Test
  void killsAndRivalsLoseNoCommittedChunk() throws Exception {
    Depth.assumeFull();
    Path project = folder.resolve("project");
    Drift.create(project, IncrementalSettings.builder().retention(10L * ROWS, 5L * ROWS)).close();
    List<String> promised = new ArrayList<>();
    kill(List.of(start(project, "huge")), 1, 0, promised);
    assertThat(Files.size(project.resolve("project.db-wal"))).isGreaterThan(1 << 20);
    assertThat(assertSound(project, promised)).isEmpty();
    for (int round = 0; round < 4; round++) {
      List<Process> rivals = List.of(start(project, "a" + round), start(project, "b" + round));
      kill(rivals, 4 + round, round * 700L, promised);
      assertSound(project, promised);
    }
    assertThat(promised).hasSizeGreaterThanOrEqualTo(18);
  }

  @Test
  void aMissingDriverIsNamed() throws Exception {
    Depth.assumeFull();
    Process process = start(folder, "a", entry -> !entry.contains("sqlite-jdbc"));
    assertThat(process.waitFor()).isOne();
    assertThat(folder.resolve("a.err")).content().contains("dependency org.xerial:sqlite-jdbc");
  }

  /// Lets workers loose together, and kills each a little after one of its steps.
  private static void kill(List<Process> workers, int steps, long micros, List<String> promised)
      throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Process worker : workers) {
        assertThat(worker.inputReader().readLine()).isEqualTo("opened");
      }
      for (Process worker : workers) {
        worker.getOutputStream().close();
      }
      // Each has a thread, or one that holds the lock would run on while its rival is awaited.
      List<Future<List<String>>> outputs =
          workers.stream().map(it -> threads.submit(() -> killAfter(it, steps, micros))).toList();
      for (Future<List<String>> lines : outputs) {
        lines.get().stream()
            .filter(line -> line.startsWith("stored "))
            .forEach(line -> promised.add(line.substring("stored ".length())));
      }
    } finally {
      workers.forEach(Process::destroyForcibly);
      threads.close();
    }
  }

  /// All that the worker printed.
  private static List<String> killAfter(Process worker, int steps, long micros) throws Exception {
    List<String> lines = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      lines.add(requireNonNull(worker.inputReader().readLine(), "a worker has failed"));
    }
    TimeUnit.MICROSECONDS.sleep(micros);
    // The handle only signals, whereas the process would also close the pipe.
    assertThat(worker.toHandle().destroyForcibly()).isTrue();
    worker.waitFor();
    worker.inputReader().lines().forEach(lines::add);
    return lines;
  }

  private static List<Chunk> assertSound(Path project, List<String> promised) {
    try (IncrementalTree tree = IncrementalTree.open(project)) {
      List<Chunk> chunks = tree.report().chunks();
      assertThat(chunks.stream().map(Chunk::name)).containsAll(promised);
      assertThat(chunks).allMatch(chunk -> chunk.rowCount() == ROWS);
      assertThat(tree.verify())
          .isEqualTo(
              ROWS * chunks.stream().filter(it -> it.status() != Chunk.Status.REMOVED).count());
      return chunks;
    }
  }

  private Process start(Path project, String name) throws IOException {
    return start(project, name, unused -> true);
  }

  private Process start(Path project, String name, Predicate<String> onPath) throws IOException {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(onPath)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> options =
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            // A killed JVM leaves its copy of the native library behind.
            "-Dorg.sqlite.tmpdir=" + folder,
            "-cp",
            classPath);
    return ChildJvm.of(options, Worker.class, project, name)
        .redirectError(folder.resolve(name + ".err").toFile())
        .start();
  }
}
