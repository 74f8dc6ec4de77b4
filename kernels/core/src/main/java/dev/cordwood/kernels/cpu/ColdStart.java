package dev.cordwood.kernels.cpu;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.train.Draws;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/// Keeps callers off a vector program until the JIT has compiled its kernels. Before that they are
/// many times slower than the scalar walk, which gives the same answers.
///
/// Early use starts a thread that scores made-up rows until the program has caught up with the
/// walk. Kernels that have done so once in this JVM are used at once from then on.
final class ColdStart {
  /// With this property `false`, kernels always run at once, as tests of them need.
  private static final String PROPERTY = "cordwood.scalarWhileCold";

  /// Some JVMs never compile the kernels. They are used even so, as the scorer's report says.
  private static final long LIMIT_NANOS = Duration.ofSeconds(20).toNanos();

  /// Work below this, in trees times rows, is done sooner than any kernel could be compiled.
  private static final long SMALL_JOB = 20_000;

  /// On a tiny forest even compiled kernels may only draw level with the walk.
  private static final double NEAR = 1.5;

  private static final int SCALAR_ROWS = 32;
  private static final int MIN_ROUNDS = 3;
  private static final int ROUNDS_OF_ROWS = 1000;

  private record Use(Kernel kernel, boolean isBlock) {}

  private static final Set<Use> COMPILED = ConcurrentHashMap.newKeySet();
  private static final Object WARMING = new Object();

  private final Program program;
  private final Program scalar;
  private final int treeCount;
  private final int rowsPerCall;
  private final Set<Use> uses;
  private final AtomicLong workSoFar = new AtomicLong();
  private volatile boolean over;

  /// The program is meant for `rowsPerCall` rows at a time.
  ColdStart(Program program, Program scalar, int rowsPerCall) {
    this.program = program;
    this.scalar = scalar;
    this.treeCount = program.kernels().size();
    this.rowsPerCall = rowsPerCall;
    this.uses = usesOf(program, rowsPerCall);
    this.over = !isNeeded(program, rowsPerCall);
  }

  static boolean isNeeded(Program program, int rowsPerCall) {
    return !"false".equals(System.getProperty(PROPERTY))
        && VectorSupport.ENABLED
        && !(program instanceof PlainProgram)
        && !COMPILED.containsAll(usesOf(program, rowsPerCall));
  }

  private static Set<Use> usesOf(Program program, int rowsPerCall) {
    return program.kernels().stream()
        .distinct()
        .map(kernel -> new Use(kernel, rowsPerCall > 1))
        .collect(Collectors.toSet());
  }

  /// Whether the program should score these rows. If not, they count towards starting the thread.
  boolean isOver(int rowCount) {
    if (!over) {
      long work = (long) rowCount * treeCount;
      long before = workSoFar.getAndAdd(work);
      if (before < SMALL_JOB && before + work >= SMALL_JOB) {
        Thread.ofPlatform().daemon().name("cordwood-warm-up").start(this::warm);
      }
    }
    return over;
  }

  private void warm() {
    try {
      // One at a time, since most scorers share their kernels and then need no warming at all.
      synchronized (WARMING) {
        if (!COMPILED.containsAll(uses)) {
          runUntilQuick(program.newExecutor(), scalar.newExecutor());
          COMPILED.addAll(uses);
        }
      }
    } catch (IllegalStateException _) {
      // The forest has been closed.
    } finally {
      over = true;
    }
  }

  private void runUntilQuick(Executor vectors, Executor walk) {
    // The best time, as a pause during one walk must not make the kernels look good.
    double walkNanos = Double.POSITIVE_INFINITY;
    long start = System.nanoTime();
    for (int round = 0; System.nanoTime() - start < LIMIT_NANOS; round++) {
      int first = round % ROUNDS_OF_ROWS * rowsPerCall;
      walkNanos = Math.min(walkNanos, nanosPerRow(walk, first, Math.min(rowsPerCall, SCALAR_ROWS)));
      if (nanosPerRow(vectors, first, rowsPerCall) < NEAR * walkNanos && round >= MIN_ROUNDS) {
        return;
      }
    }
  }

  private static double nanosPerRow(Executor executor, int firstRow, int count) {
    long start = System.nanoTime();
    executor.margins(MadeUpRows.INSTANCE, firstRow, count, (_, _) -> {});
    return (double) (System.nanoTime() - start) / count;
  }

  /// Small whole numbers, which serve as categories too, and some missing values.
  private enum MadeUpRows implements Rows {
    INSTANCE;

    @Override
    public boolean holdsDoubles() {
      return false;
    }

    @Override
    public double value(int row, int column) {
      int draw = (int) (Draws.bits(column, row) & 15);
      return draw == 15 ? Double.NaN : draw - 4;
    }

    @Override
    public void readColumns(int[] columns, int firstRow, int count, float[][] into) {
      for (int i = 0; i < columns.length; i++) {
        for (int row = 0; row < count; row++) {
          into[i][row] = (float) value(firstRow + row, columns[i]);
        }
      }
    }

    @Override
    public void readRow(int row, int[] columns, double[] into) {
      for (int i = 0; i < columns.length; i++) {
        into[i] = value(row, columns[i]);
      }
    }
  }
}
