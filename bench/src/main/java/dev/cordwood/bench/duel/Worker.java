package dev.cordwood.bench.duel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// A process that holds one engine and one model, and makes calls when it is asked to. It may be a
/// JVM ([WorkerMain]) or not (`bench/python/onedal_worker.py`).
///
/// A request is one line of tab-separated fields on its standard input, and the reply is one such
/// line on its standard output. `JOB` is three fields: the call, the rows in a call, and the path
/// of a row file. The worker ends with its input.
///
/// | Request | Reply |
/// |---|---|
/// | `describe` | The system's id for the thread that makes the calls, or 0; and what is running |
/// | `answers JOB CALLS` | The results of the first calls, as decimals that read back exactly |
/// | `time JOB MICROSECONDS` | The calls made in about that time, their nanoseconds, and their bytes |
/// | `cpu` | The nanoseconds of processor time so far of that thread, and of the whole process |
///
/// Another process has had the caches since the worker's last turn, so `time` first makes calls for
/// a quarter of the time without counting them. A call that outlasts the whole turn does count.
final class Worker implements AutoCloseable {
  /// Processor time so far, in nanoseconds.
  record CpuTime(long caller, long process) {
    CpuTime since(CpuTime earlier) {
      return new CpuTime(caller - earlier.caller, process - earlier.process);
    }
  }

  final Engine engine;

  private final Workload workload;
  private final Process process;
  private final Writer requests;
  private final BufferedReader replies;
  private final Map<String, float[]> answers = new HashMap<>();
  private long threadId;

  /// Returns while the process is still loading its model.
  Worker(Engine engine, Workload workload, List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // Idle OpenMP threads spin, and would take time from the other side's turn.
    builder.environment().put("OMP_NUM_THREADS", "1");
    this.engine = engine;
    this.workload = workload;
    this.process = builder.start();
    this.requests = process.outputWriter(UTF_8);
    this.replies = process.inputReader(UTF_8);
  }

  String describe() throws IOException {
    List<String> reply = ask("describe");
    threadId = Long.parseLong(reply.get(0));
    return reply.get(1);
  }

  /// Known once the worker has been described.
  long threadId() {
    return threadId;
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /// The results of at least the first `rows` rows. They are kept, as a peer serves every fork.
  float[] answers(Job job, int rows) throws IOException {
    String request = request("answers", job, Math.ceilDiv(rows, job.rows()));
    float[] results = answers.get(request);
    if (results == null) {
      List<String> reply = ask(request);
      results = new float[reply.size()];
      for (int i = 0; i < results.length; i++) {
        results[i] = Float.parseFloat(reply.get(i));
      }
      answers.put(request, results);
    }
    return results;
  }

  Turn time(Job job, Duration length) throws IOException {
    long[] reply = numbers(ask(request("time", job, length.toNanos() / 1000)));
    return new Turn(reply[0], reply[1], reply[2]);
  }

  CpuTime cpuTime() throws IOException {
    long[] reply = numbers(ask("cpu"));
    return new CpuTime(reply[0], reply[1]);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private String request(String verb, Job job, long amount) throws IOException {
    Stream<Object> fields =
        Stream.of(verb, job.call(), job.rows(), workload.rowFile(job.complete()), amount);
    return String.join("\t", fields.map(String::valueOf).toList());
  }

  private List<String> ask(String request) throws IOException {
    String reply;
    try {
      requests.write(request + "\n");
      requests.flush();
      reply = replies.readLine();
    } catch (IOException brokenPipe) {
      reply = null;
    }
    if (reply == null) {
      throw new IOException(
          "the worker for %s ended with status %d; its own message is in the log"
              .formatted(engine.title, process.onExit().join().exitValue()));
    }
    return List.of(reply.split("\t", -1));
  }

  private static long[] numbers(List<String> fields) {
    return fields.stream().mapToLong(Long::parseLong).toArray();
  }
}
