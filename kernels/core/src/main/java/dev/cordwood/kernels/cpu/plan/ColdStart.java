package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.program.Program;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Keeps callers off a vector program until the JIT has compiled its kernels. Before that they are
/// many times slower than a scalar program, which gives the same answers.
///
/// Early use has a background thread score made-up rows until the program has caught up with the
/// scalar one. Kernels that have done so once in this JVM are used at once from then on. Before all
/// that, the first large plan has that thread [#rehearse].
final class ColdStart implements Program {
  /// With this property `false`, kernels always run at once, as tests of them need.
  private static final String PROPERTY = "cordwood.scalarWhileCold";

  /// Some JVMs never compile the kernels. They are used even so, as the scorer's report says.
  private static final long LIMIT_NANOS = Duration.ofSeconds(20).toNanos();

  /// Work below this, in trees times rows, is done sooner than any kernel could be compiled.
  private static final long SMALL_JOB = 20_000;

  /// The scalar kernels need the compiler first, and a queue of vector code would hold them up.
  private static final Duration HEAD_START = Duration.ofMillis(100);

  /// On a tiny forest even compiled kernels may only draw level with scalar ones.
  private static final double NEAR = 1.5;

  private static final int REHEARSED_BLOCKS = 4;
  private static final int MIN_ROUNDS = 3;
  private static final int ROUNDS_OF_ROWS = 1000;

  private record Use(String kernel, boolean isBlock) {}

  private static final Set<Use> COMPILED = ConcurrentHashMap.newKeySet();
  private static final AtomicBoolean REHEARSED = new AtomicBoolean();

  /// One thread for all programs, since most share their kernels and then need no warming at all.
  /// It ends when it has no work.
  private static final ThreadPoolExecutor WARMER =
      new ThreadPoolExecutor(
          0,
          1,
          1,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Thread.ofPlatform().daemon().name("cordwood-warm-up").factory());

  private final Program program;
  private final int treeCount;
  private final int rowsPerCall;
  private final Set<Use> uses;
  private final AtomicLong workSoFar = new AtomicLong();

  /// Null once the kernels are warm.
  private volatile @Nullable Executor scalar;

  private ColdStart(Program program, Executor scalar, int rowsPerCall) {
    this.program = program;
    this.scalar = scalar;
    this.treeCount = program.kernels().size();
    this.rowsPerCall = rowsPerCall;
    this.uses = usesOf(program, rowsPerCall);
  }

  /// The program is meant for `rowsPerCall` rows at a time.
  static Program over(Program program, Executor scalar, int rowsPerCall) {
    return isNeeded(program, rowsPerCall) ? new ColdStart(program, scalar, rowsPerCall) : program;
  }

  static boolean isEnabled() {
    return VectorSupport.ENABLED && !"false".equals(System.getProperty(PROPERTY));
  }

  static boolean isNeeded(Program program, int rowsPerCall) {
    return !COMPILED.containsAll(usesOf(program, rowsPerCall));
  }

  /// True once in a JVM, for a forest that is large enough to be worth a [#rehearse].
  static boolean isFirstLargePlan(int treeCount) {
    return (long) treeCount * VectorSupport.BLOCK_ROWS >= SMALL_JOB && !REHEARSED.getAndSet(true);
  }

  /// Has the JIT compile the scalar kernels on another thread, while the caller plans the others.
  static void rehearse(Executor scalar) {
    inBackground(
        scalar,
        executor -> {
          Scratch scratch = new Scratch();
          for (int block = 0; block < REHEARSED_BLOCKS; block++) {
            nanosPerRow(executor, 0, VectorSupport.BLOCK_ROWS, scratch);
          }
        });
  }

  @Override
  public List<String> kernels() {
    return program.kernels();
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    executorFor(count).margins(rows, firstRow, count, sink, scratch);
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    executorFor(count).leaves(rows, firstRow, count, sink, scratch);
  }

  private static Set<Use> usesOf(Program program, int rowsPerCall) {
    return program.kernels().stream()
        .distinct()
        .filter(kernel -> !kernel.equals(Kernels.PLAIN.name()))
        .map(kernel -> new Use(kernel, rowsPerCall > 1))
        .collect(Collectors.toSet());
  }

  private Executor executorFor(int rowCount) {
    Executor standIn = scalar;
    if (standIn == null) {
      return program;
    }
    long work = (long) rowCount * treeCount;
    long before = workSoFar.getAndAdd(work);
    if (before < SMALL_JOB && before + work >= SMALL_JOB) {
      long notBefore = System.nanoTime() + HEAD_START.toNanos();
      inBackground(this, cold -> cold.warm(notBefore));
    }
    return standIn;
  }

  /// The queue holds its subject weakly, so that a model does not outlive its scorer there.
  private static <T> void inBackground(T subject, Consumer<T> scoring) {
    WeakReference<T> queued = new WeakReference<>(subject);
    WARMER.execute(
        () -> {
          T alive = queued.get();
          try {
            if (alive != null) {
              scoring.accept(alive);
            }
          } catch (IllegalStateException e) {
            // The forest has been closed.
          }
        });
  }

  private void warm(long notBefore) {
    Executor standIn = scalar;
    try {
      if (standIn != null && !COMPILED.containsAll(uses)) {
        TimeUnit.NANOSECONDS.sleep(notBefore - System.nanoTime());
        runUntilQuick(standIn);
        COMPILED.addAll(uses);
      }
    } catch (InterruptedException e) {
      // The application is ending its threads.
    } finally {
      scalar = null;
    }
  }

  private void runUntilQuick(Executor standIn) {
    Scratch scratch = new Scratch();
    // The best time, as a pause during one scalar call must not make the kernels look good.
    double scalarNanos = Double.POSITIVE_INFINITY;
    long start = System.nanoTime();
    for (int round = 0; System.nanoTime() - start < LIMIT_NANOS; round++) {
      int first = round % ROUNDS_OF_ROWS * rowsPerCall;
      scalarNanos = Math.min(scalarNanos, nanosPerRow(standIn, first, rowsPerCall, scratch));
      if (nanosPerRow(program, first, rowsPerCall, scratch) < NEAR * scalarNanos
          && round >= MIN_ROUNDS) {
        return;
      }
    }
  }

  private static double nanosPerRow(Executor executor, int firstRow, int count, Scratch scratch) {
    long start = System.nanoTime();
    executor.margins(MadeUpRows.INSTANCE, firstRow, count, (row, margins) -> {}, scratch);
    return (double) (System.nanoTime() - start) / count;
  }
}
