package dev.cordwood.kernels.cpu.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.program.Program;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// Real programs all give the same answers, so these give their own names. A JVM warms a kernel
/// only once, so each test takes a kernel of its own.
@Tag("any-width")
@Timeout(60)
class HandoverTest {
  private static final double SCALAR = 1;
  private static final double VECTOR = 2;
  private static final int TREES = 1000;
  private static final int ROWS = 100;

  private record Answering(double answer, Runnable work) implements Executor {
    @Override
    public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
      work.run();
      sink.margins(firstRow, new double[] {answer});
    }

    @Override
    public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
      throw new UnsupportedOperationException();
    }
  }

  private record VectorProgram(String kernel, Runnable work) implements Program {
    @Override
    public List<String> kernels() {
      return Collections.nCopies(TREES, kernel);
    }

    @Override
    public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
      new Answering(VECTOR, work).margins(rows, firstRow, count, sink, scratch);
    }

    @Override
    public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void theScalarProgramAnswersUntilTheKernelsAreQuickAndNeverAfter() throws InterruptedException {
    Semaphore compiled = new Semaphore(0);
    Program vectors = new VectorProgram("sweep", compiled::acquireUninterruptibly);
    Program cold = ColdStart.over(vectors, slowScalar(), ROWS);
    assertThat(answer(cold)).isEqualTo(SCALAR);
    while (!compiled.hasQueuedThreads()) {
      Thread.sleep(10);
    }
    assertThat(answer(cold)).isEqualTo(SCALAR);

    compiled.release(Integer.MAX_VALUE);
    awaitWarming(cold);
    assertThat(answer(cold)).isEqualTo(VECTOR);
    assertThat(ColdStart.over(vectors, slowScalar(), ROWS)).isSameAs(vectors);
    assertThat(ColdStart.isNeeded(vectors, 1)).isTrue();
  }

  @Test
  void aForestThatClosesMeanwhileLeavesItsKernelsCold() throws InterruptedException {
    Program closed =
        new VectorProgram(
            "tiles",
            () -> {
              throw new IllegalStateException("Already closed");
            });
    Program cold = ColdStart.over(closed, slowScalar(), ROWS);
    answer(cold);
    awaitWarming(cold);
    assertThat(ColdStart.isNeeded(closed, ROWS)).isTrue();
  }

  @Test
  void aRehearsalRunsTheScalarProgramOnAnotherThread() throws InterruptedException {
    Thread caller = Thread.currentThread();
    AtomicInteger callsElsewhere = new AtomicInteger();
    Executor scalar =
        new Answering(
            SCALAR, () -> callsElsewhere.addAndGet(Thread.currentThread() == caller ? 0 : 1));
    ColdStart.rehearse(scalar);
    awaitWarming(scalar);
    assertThat(callsElsewhere).hasPositiveValue();
  }

  @Test
  void manyProgramsShareOneThreadAndItsQueueKeepsNoneAlive() throws InterruptedException {
    Semaphore compiled = new Semaphore(0);
    Program vectors = new VectorProgram("symmetric", compiled::acquireUninterruptibly);
    List<Program> programs = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      programs.add(ColdStart.over(vectors, slowScalar(), ROWS));
      assertThat(answer(programs.getLast())).isEqualTo(SCALAR);
    }
    assertThat(warmUpThreads()).hasSize(1);
    WeakReference<Program> dropped = new WeakReference<>(programs.removeLast());
    while (!dropped.refersTo(null)) {
      System.gc();
      Thread.sleep(10);
    }

    compiled.release(Integer.MAX_VALUE);
    awaitWarming(programs);
    assertThat(programs).allMatch(program -> answer(program) == VECTOR);
  }

  private static Executor slowScalar() {
    return new Answering(SCALAR, () -> LockSupport.parkNanos(Duration.ofMillis(2).toNanos()));
  }

  private static double answer(Executor executor) {
    double[] answer = new double[1];
    executor.margins(null, 0, ROWS, (row, margins) -> answer[0] = margins[0], new Scratch());
    return answer[0];
  }

  /// Keeps the subject alive meanwhile, as the thread's queue does not.
  private static void awaitWarming(Object subject) throws InterruptedException {
    try {
      for (Thread thread : warmUpThreads()) {
        thread.join();
      }
    } finally {
      Reference.reachabilityFence(subject);
    }
  }

  private static List<Thread> warmUpThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("cordwood-warm-up"))
        .toList();
  }
}
