package dev.cordwood.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// Real programs all give the same answers, so these give their own names. A JVM warms a kernel
/// only once, so each test takes a kernel of its own.
@Timeout(60)
class HandoverTest {
  private static final double SCALAR = 1;
  private static final double VECTOR = 2;
  private static final int TREES = 1000;
  private static final int ROWS = 100;

  private record Answering(double answer, Runnable work) implements Executor {
    @Override
    public void margins(Rows rows, int firstRow, int count, MarginSink sink) {
      work.run();
      sink.margins(firstRow, new double[] {answer});
    }

    @Override
    public void leaves(Rows rows, int firstRow, int count, LeafSink sink) {
      throw new UnsupportedOperationException();
    }
  }

  private record VectorProgram(Kernel kernel, Runnable work) implements Program {
    @Override
    public List<Kernel> kernels() {
      return Collections.nCopies(TREES, kernel);
    }

    @Override
    public Executor newExecutor() {
      return new Answering(VECTOR, work);
    }
  }

  @Test
  void theScalarProgramAnswersUntilTheKernelsAreQuickAndNeverAfter() throws InterruptedException {
    Semaphore compiled = new Semaphore(0);
    Program vectors = new VectorProgram(Kernel.SWEEP, compiled::acquireUninterruptibly);
    Program cold = ColdStart.over(vectors, HandoverTest::slowScalar, ROWS);
    Executor executor = cold.newExecutor();
    assertThat(answer(executor)).isEqualTo(SCALAR);
    while (!compiled.hasQueuedThreads()) {
      Thread.sleep(10);
    }
    assertThat(answer(executor)).isEqualTo(SCALAR);

    compiled.release(Integer.MAX_VALUE);
    awaitWarmUpThreads();
    assertThat(answer(executor)).isEqualTo(VECTOR);
    assertThat(answer(cold.newExecutor())).isEqualTo(VECTOR);
    assertThat(ColdStart.over(vectors, HandoverTest::slowScalar, ROWS)).isSameAs(vectors);
    assertThat(ColdStart.isNeeded(vectors, 1)).isTrue();
  }

  @Test
  void aForestThatClosesMeanwhileLeavesItsKernelsCold() throws InterruptedException {
    Program closed =
        new VectorProgram(
            Kernel.TILES,
            () -> {
              throw new IllegalStateException("Already closed");
            });
    answer(ColdStart.over(closed, HandoverTest::slowScalar, ROWS).newExecutor());
    awaitWarmUpThreads();
    assertThat(ColdStart.isNeeded(closed, ROWS)).isTrue();
  }

  @Test
  void aRehearsalRunsTheScalarProgramOnAnotherThread() throws InterruptedException {
    Thread caller = Thread.currentThread();
    AtomicInteger callsElsewhere = new AtomicInteger();
    ColdStart.rehearse(
        () ->
            new Answering(
                SCALAR, () -> callsElsewhere.addAndGet(Thread.currentThread() == caller ? 0 : 1)));
    awaitWarmUpThreads();
    assertThat(callsElsewhere).hasPositiveValue();
  }

  private static Executor slowScalar() {
    return new Answering(SCALAR, () -> LockSupport.parkNanos(Duration.ofMillis(2).toNanos()));
  }

  private static double answer(Executor executor) {
    double[] answer = new double[1];
    executor.margins(null, 0, ROWS, (_, margins) -> answer[0] = margins[0]);
    return answer[0];
  }

  private static void awaitWarmUpThreads() throws InterruptedException {
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("cordwood-warm-up")) {
        thread.join();
      }
    }
  }
}
