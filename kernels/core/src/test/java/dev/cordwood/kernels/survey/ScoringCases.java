package dev.cordwood.kernels.survey;

import dev.cordwood.kernels.LeafSink;
import dev.cordwood.kernels.MarginSink;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.plan.CpuPlan;
import dev.cordwood.kernels.cpu.plan.Kernels;
import dev.cordwood.kernels.cpu.plan.ShapPlanner;
import dev.cordwood.kernels.cpu.plan.Start;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/// Every kernel in [Kernels] on each of the [SampleForests] that it accepts, and the planner's own
/// choices, which reach the kernels and call sizes that cannot be forced.
final class ScoringCases {
  private static final Scratch SCRATCH = new Scratch(new AtomicLong(Long.MAX_VALUE));

  /// Lone rows, a short call, and a whole block of 128-bit vectors.
  private static final int[] CALL_SIZES = {1, 1, 1, 1, 40, 128};

  private static final int ROW_COUNT = IntStream.of(CALL_SIZES).sum();

  private ScoringCases() {}

  static List<Case> all() {
    Map<String, TestForest> forests = SampleForests.byName();
    List<Case> cases = new ArrayList<>();
    for (String kernel : Kernels.names()) {
      int before = cases.size();
      forests.forEach((name, forest) -> addForced(kernel, name, forest, cases));
      if (cases.size() == before) {
        throw new IllegalStateException("no sample forest suits the kernel " + kernel);
      }
    }
    forests.forEach(
        (name, forest) -> cases.add(scoring("planned on " + name, forest, forest.fastest())));
    return cases;
  }

  private static void addForced(String kernel, String name, TestForest forest, List<Case> cases) {
    String caseName = kernel + " on " + name;
    if (kernel.equals(Kernels.SHAP_NAME)) {
      cases.add(explaining(caseName, forest));
      return;
    }
    CpuPlan plan;
    try {
      plan = forest.forced(kernel);
    } catch (IllegalArgumentException refused) {
      return;
    }
    cases.add(scoring(caseName, forest, plan));
  }

  private static Case scoring(String name, TestForest forest, CpuPlan plan) {
    Rows rows = SampleForests.rows(ROW_COUNT);
    Digest digest = new Digest(forest.packed().outputCount());
    return new Case(
        name,
        () -> {
          int first = 0;
          for (int size : CALL_SIZES) {
            plan.margins(rows, first, size, digest, SCRATCH);
            plan.leaves(rows, first, size, digest, SCRATCH);
            SCRATCH.endCall();
            first += size;
          }
          return digest.take();
        });
  }

  private static Case explaining(String name, TestForest forest) {
    List<List<Integer>> sources = IntStream.range(0, forest.width()).mapToObj(List::of).toList();
    CpuPlan plan =
        new ShapPlanner(forest.packed(), forest.packed().treeCount(), forest.width(), sources)
            .values(Start.VECTOR);
    Rows rows = SampleForests.rows(ROW_COUNT);
    Digest digest = new Digest(forest.packed().outputCount() * (forest.width() + 1));
    return new Case(
        name,
        () -> {
          plan.margins(rows, 0, 1, digest, SCRATCH);
          plan.margins(rows, 1, 40, digest, SCRATCH);
          SCRATCH.endCall();
          return digest.take();
        });
  }

  /// A sum, since the order in which results arrive depends on the kernel and the vector width.
  private static final class Digest implements MarginSink, LeafSink {
    private final int resultCount;
    private long sum;

    Digest(int resultCount) {
      this.resultCount = resultCount;
    }

    @Override
    public void margins(int row, double[] margins) {
      long digest = row;
      for (int i = 0; i < resultCount; i++) {
        digest = Case.digest(digest, margins[i]);
      }
      sum += digest;
    }

    @Override
    public void leaf(int row, int tree, int node) {
      sum += Case.digest(Case.digest(Case.digest(0, (long) row), (long) tree), (long) node);
    }

    long take() {
      long digest = sum;
      sum = 0;
      return digest;
    }
  }
}
