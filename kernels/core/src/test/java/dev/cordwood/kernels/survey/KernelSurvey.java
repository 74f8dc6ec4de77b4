package dev.cordwood.kernels.survey;

import com.sun.management.ThreadMXBean;
import dev.cordwood.kernels.cpu.VectorSupport;
import dev.cordwood.kernels.train.cpu.TrainingCases;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;

/// Runs every kernel until the JIT has compiled it, and prints a digest of its results.
/// `bin/check-arm` compares those of two processors. It fails if a kernel's warm calls allocate, or
/// give other bits than its first did.
///
/// The arguments are the vector width that the JVM must have, or `any`; the most rounds of calls to
/// wait for the JIT, which with `-Xbatch` does not depend on time; and a pattern for the cases to
/// run.
final class KernelSurvey {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /// A case is warm after this many rounds in a row without allocation.
  private static final int CLEAN_ROUNDS = 3;

  private KernelSurvey() {}

  public static void main(String[] args) {
    int bits = VectorSupport.bits();
    System.err.printf(
        "Java %s on %s, with %d-bit vectors.%n",
        Runtime.version().feature(), System.getProperty("os.arch"), bits);
    if (!args[0].equals("any") && bits != Integer.parseInt(args[0])) {
      throw new IllegalStateException("the vectors should have " + args[0] + " bits");
    }
    List<Case> cases = new ArrayList<>(ScoringCases.all());
    cases.addAll(TrainingCases.all());
    cases.addAll(DenseCases.all());
    cases.removeIf(next -> !next.name().matches(args[2]));
    if (cases.isEmpty()) {
      throw new IllegalArgumentException("no case matches " + args[2]);
    }
    boolean passed = true;
    for (Case next : cases) {
      passed &= run(next, Integer.parseInt(args[1]));
    }
    System.exit(passed ? 0 : 1);
  }

  private static boolean run(Case subject, int maxRounds) {
    long first = subject.calls().getAsLong();
    System.out.printf("%s: %016x%n", subject.name(), first);
    long bytes = 0;
    for (int round = 0, clean = 0; clean < CLEAN_ROUNDS; round++) {
      if (round >= maxRounds && clean == 0) {
        System.err.printf("FAILED %s: %d bytes in a warm round of calls%n", subject.name(), bytes);
        return false;
      }
      long before = THREADS.getCurrentThreadAllocatedBytes();
      long digest = subject.calls().getAsLong();
      bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
      if (digest != first) {
        System.err.printf("FAILED %s: other bits in round %d%n", subject.name(), round);
        return false;
      }
      clean = bytes == 0 ? clean + 1 : 0;
    }
    return true;
  }
}
