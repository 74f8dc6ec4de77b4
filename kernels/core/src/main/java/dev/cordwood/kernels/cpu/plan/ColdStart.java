package dev.cordwood.kernels.cpu.plan;

import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.cpu.jit.Handover;
import dev.cordwood.kernels.cpu.program.Program;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Guards the vector programs of one plan with a scalar plan that gives the same answers, and
/// starts each as its [Start] says. The scalar plan is made only if it is needed.
final class ColdStart {
  /// With this property `false`, [Start#SCALAR] means [Start#VECTOR].
  private static final String PROPERTY = "cordwood.scalarWhileCold";

  /// What [Start#WARM] may take for all programs together.
  private static final long WARM_NANOS = Duration.ofSeconds(8).toNanos();

  private static final AtomicBoolean PLANNED = new AtomicBoolean();

  private final Start start;
  private final Supplier<CpuPlan> scalarPlanner;
  private long warmNanosLeft = WARM_NANOS;
  private volatile @Nullable CpuPlan scalar;

  /// `scalarPlanner` may be called long after planning, on any thread.
  ColdStart(Start start, Supplier<CpuPlan> scalarPlanner) {
    this.start = inEffect(start);
    this.scalarPlanner = scalarPlanner;
  }

  /// Whether to plan vector programs at all. The JVM's flags are slow to read, so [Start#SCALAR]
  /// leaves them to the background thread.
  static boolean plansVectors(Start start) {
    return VectorSupport.ENABLED
        && (Handover.isPinned() || inEffect(start) == Start.SCALAR || !Handover.isRuledOut());
  }

  static Start inEffect(Start start) {
    return start == Start.SCALAR && "false".equals(System.getProperty(PROPERTY))
        ? Start.VECTOR
        : start;
  }

  /// Whether this is the JVM's first plan, and nobody has asked for it to be ready. Once that one
  /// has been made, the planner's own code is warm.
  static boolean mayPutOffPlanning(Start start) {
    return !PLANNED.getAndSet(true) && start != Start.WARM && !Handover.isPinned();
  }

  /// A program to use in place of this one, which is warmed and judged on calls of `rowsPerCall`
  /// rows. Guard a plan's most important program first.
  Program guard(Program program, int rowsPerCall) {
    if (!program.usesVectors() || Handover.isPinned()) {
      return program;
    }
    GuardedProgram guarded = new GuardedProgram(program, this::scalar, rowsPerCall);
    Handover handover = guarded.handover;
    switch (start) {
      case SCALAR -> handover.handOverIfWarm();
      case VECTOR -> handover.startOnTrust();
      case WARM -> {
        long began = System.nanoTime();
        handover.raceNow(warmNanosLeft);
        warmNanosLeft -= System.nanoTime() - began;
      }
    }
    if (!handover.runsVectors()) {
      // Planned now, so that the first call does not wait for it.
      scalar();
    }
    return handover.runsVectors() && !handover.isOnTrust() ? program : guarded;
  }

  private CpuPlan scalar() {
    CpuPlan plan = scalar;
    return plan != null ? plan : planScalar();
  }

  private synchronized CpuPlan planScalar() {
    CpuPlan plan = scalar;
    if (plan == null) {
      plan = scalarPlanner.get();
      scalar = plan;
    }
    return plan;
  }
}
