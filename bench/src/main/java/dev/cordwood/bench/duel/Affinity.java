package dev.cordwood.bench.duel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Stream;

/// Has both sides of a duel take their turns on one core. On a shared machine each core changes
/// speed by itself, so two cores would not cancel in a ratio. This needs Linux's `taskset`.
final class Affinity {
  private static final String ALLOWED = "Cpus_allowed_list:";

  /// Such as `0-3,8`; empty where threads cannot be pinned.
  private static final String CORES = usableCores();

  private Affinity() {}

  /// The system's id for this thread, or 0 where it cannot be had.
  static long currentThreadId() {
    try {
      return Long.parseLong(
          Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString());
    } catch (IOException notLinux) {
      return 0;
    }
  }

  static void pinToOneCore(Collection<Worker> workers) throws IOException {
    allow(CORES.replaceFirst(".*[,-]", ""), workers);
  }

  static void release(Collection<Worker> workers) throws IOException {
    allow(CORES, workers);
  }

  private static void allow(String cores, Collection<Worker> workers) throws IOException {
    for (Worker worker : workers) {
      if (!cores.isEmpty() && !taskset(cores, worker.threadId()) && worker.isAlive()) {
        throw new IOException("taskset could not move the worker for " + worker.engine.title);
      }
    }
  }

  private static String usableCores() {
    String cores;
    try (Stream<String> status = Files.lines(Path.of("/proc/self/status"))) {
      String line = status.filter(each -> each.startsWith(ALLOWED)).findFirst().orElse(ALLOWED);
      cores = line.substring(ALLOWED.length()).strip();
      cores = taskset(cores, currentThreadId()) ? cores : "";
    } catch (IOException absent) {
      cores = "";
    }
    if (cores.isEmpty()) {
      System.err.println("Without taskset, turns may run on different cores; ratios vary more.");
    }
    return cores;
  }

  private static boolean taskset(String cores, long threadId) throws IOException {
    Process taskset =
        new ProcessBuilder("taskset", "-p", "-c", cores, Long.toString(threadId))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    return taskset.onExit().join().exitValue() == 0;
  }
}
