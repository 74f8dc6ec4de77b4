package dev.cordwood.bench.duel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import dev.cordwood.bench.engines.Call;
import dev.cordwood.bench.engines.Calls;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.engines.Session;
import dev.cordwood.bench.models.RowFile;
import dev.cordwood.bench.models.Workload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/// The JVM's end of the [Worker] protocol. Its arguments are an [Engine] and a [Workload].
public final class WorkerMain {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final OperatingSystemMXBean SYSTEM =
      (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();

  /// How often a turn reads the clock, which costs a noticeable share of the quickest calls.
  private static final int READINGS = 16;

  private final Session session;
  private final Map<String, float[]> rowsByFile = new HashMap<>();
  private final Map<List<String>, Calls<?>> callsByJob = new HashMap<>();

  private WorkerMain(Session session) {
    this.session = session;
  }

  public static void main(String[] args) throws IOException {
    PrintStream replies = System.out;
    System.setOut(System.err);
    Workload workload = Workload.valueOf(args[1]);
    try (Session session = Engine.valueOf(args[0]).open(workload, workload.features)) {
      WorkerMain worker = new WorkerMain(session);
      BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        replies.println(worker.reply(List.of(line.split("\t", -1))));
      }
    }
  }

  private String reply(List<String> request) throws IOException {
    return switch (request.getFirst()) {
      case "describe" -> Affinity.currentThreadId() + "\t" + session.description();
      case "answers" -> answers(calls(request), Long.parseLong(request.getLast()));
      case "time" -> {
        Turn turn = time(calls(request), 1000 * Long.parseLong(request.getLast()));
        yield turn.calls() + "\t" + turn.nanos() + "\t" + turn.bytes();
      }
      case "cpu" -> THREADS.getCurrentThreadCpuTime() + "\t" + SYSTEM.getProcessCpuTime();
      default -> throw new IllegalArgumentException("unknown request: " + request);
    };
  }

  private Calls<?> calls(List<String> request) throws IOException {
    List<String> job = request.subList(1, 4);
    Calls<?> calls = callsByJob.get(job);
    if (calls == null) {
      calls =
          session.prepare(Call.valueOf(job.get(0)), rows(job.get(2)), Integer.parseInt(job.get(1)));
      callsByJob.put(job, calls);
    }
    return calls;
  }

  private float[] rows(String file) throws IOException {
    float[] rows = rowsByFile.get(file);
    if (rows == null) {
      rows = RowFile.read(Path.of(file));
      rowsByFile.put(file, rows);
    }
    return rows;
  }

  private static String answers(Calls<?> calls, long count) {
    StringJoiner reply = new StringJoiner("\t");
    calls.rewind();
    for (long call = 0; call < count; call++) {
      for (float result : calls.next()) {
        reply.add(Float.toString(result));
      }
    }
    return reply.toString();
  }

  private static Turn time(Calls<?> calls, long nanos) {
    Turn leadIn = run(calls, 1, nanos / 4);
    if (leadIn.nanosPerCall() >= nanos) {
      return leadIn;
    }
    return run(calls, Math.max(1, (int) (nanos / leadIn.nanosPerCall() / READINGS)), nanos);
  }

  private static Turn run(Calls<?> calls, int callsPerReading, long nanos) {
    long count = 0;
    long bytesBefore = THREADS.getCurrentThreadAllocatedBytes();
    long start = System.nanoTime();
    long elapsed;
    do {
      for (int call = 0; call < callsPerReading; call++) {
        calls.next();
      }
      count += callsPerReading;
      elapsed = System.nanoTime() - start;
    } while (elapsed < nanos);
    long bytes = THREADS.getCurrentThreadAllocatedBytes() - bytesBefore;
    return new Turn(count, elapsed, bytes);
  }
}
