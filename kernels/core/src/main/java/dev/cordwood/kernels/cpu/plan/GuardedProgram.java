package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.jit.Handover;
import dev.cordwood.kernels.cpu.jit.Twins;
import dev.cordwood.kernels.cpu.program.Program;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// A vector program with a scalar stand-in. It runs, and reports, the one that its [Handover] says.
final class GuardedProgram implements Program, Twins {
  /// Work below this, in trees times rows, is done sooner than any kernel could be compiled.
  static final long SMALL_JOB = 20_000;

  final Handover handover;
  private final Program program;
  private final int treeCount;
  private final int rowsPerCall;

  /// Null after the handover.
  private volatile @Nullable Supplier<CpuPlan> standIn;

  GuardedProgram(Program program, Supplier<CpuPlan> standIn, int rowsPerCall) {
    this.program = program;
    this.standIn = standIn;
    this.treeCount = program.kernels().size();
    this.rowsPerCall = rowsPerCall;
    Set<String> kernels =
        program.kernels().stream()
            .distinct()
            .map(kernel -> kernel.concat("/").concat(Integer.toString(rowsPerCall)))
            .collect(Collectors.toSet());
    this.handover = new Handover(this, kernels, SMALL_JOB);
  }

  @Override
  public List<String> kernels() {
    CpuPlan scalar = standInNow();
    return (scalar == null ? program : scalar.programFor(rowsPerCall)).kernels();
  }

  @Override
  public boolean usesVectors() {
    return handover.runsVectors();
  }

  @Override
  public void margins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    if (count >= VectorSupport.BLOCK_ROWS && handover.isCold()) {
      handover.runInTurn(() -> runMargins(rows, firstRow, count, sink, scratch));
    } else {
      runMargins(rows, firstRow, count, sink, scratch);
    }
  }

  private void runMargins(Rows rows, int firstRow, int count, MarginSink sink, Scratch scratch) {
    if (handover.isOnTrust()) {
      long mark = Handover.allocationMark();
      long start = System.nanoTime();
      program.margins(rows, firstRow, count, sink, scratch);
      handover.ranOnTrust(start, mark);
    } else {
      executorFor(count).margins(rows, firstRow, count, sink, scratch);
    }
  }

  @Override
  public void leaves(Rows rows, int firstRow, int count, LeafSink sink, Scratch scratch) {
    if (handover.isOnTrust()) {
      long mark = Handover.allocationMark();
      long start = System.nanoTime();
      program.leaves(rows, firstRow, count, sink, scratch);
      handover.ranOnTrust(start, mark);
    } else {
      executorFor(count).leaves(rows, firstRow, count, sink, scratch);
    }
  }

  @Override
  public Runnable vectorTask() {
    return MadeUpRows.scoring(program, rowsPerCall);
  }

  @Override
  public Runnable scalarTask() {
    Supplier<CpuPlan> scalar = standIn;
    return MadeUpRows.scoring(scalar == null ? program : scalar.get(), rowsPerCall);
  }

  @Override
  public void retireScalar() {
    standIn = null;
  }

  private Executor executorFor(int rowCount) {
    CpuPlan scalar = standInNow();
    if (scalar == null) {
      return program;
    }
    handover.ranScalar((long) rowCount * treeCount);
    return scalar;
  }

  private @Nullable CpuPlan standInNow() {
    Supplier<CpuPlan> scalar = standIn;
    return scalar == null || handover.runsVectors() ? null : scalar.get();
  }
}
