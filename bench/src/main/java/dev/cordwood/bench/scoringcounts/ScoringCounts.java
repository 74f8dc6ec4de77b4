package dev.cordwood.bench.scoringcounts;

import dev.cordwood.kernels.device.ScoringKernel;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/// The figures of scoring that need no GPU, beside their targets.
public final class ScoringCounts {
  static final List<ScoringKernel> RANKED_WALKS =
      List.of(
          ScoringKernel.WALK_SYMMETRIC, ScoringKernel.WALK_FIXED_DEPTH, ScoringKernel.WALK_NUMERIC);

  static final double MAX_NODE_INSTRUCTIONS = 24;

  private static final double MAX_COPIES = 1.5;
  private static final int ROWS = 1_000_000;

  private ScoringCounts() {}

  /// As tables in Markdown.
  public static String report() {
    return instructions() + "\n" + hostTime();
  }

  private static String instructions() {
    if (!Sass.canAssemble()) {
      return "Instructions are not counted, as JCuda's assembler for this machine is absent.\n";
    }
    Sass sass = Sass.assemble();
    StringBuilder table =
        new StringBuilder(
                "| Instructions for a node on sm_90 | Best loop | Worst loop | Target |\n")
            .append("|---|--:|--:|--:|\n");
    for (ScoringKernel walk : RANKED_WALKS) {
      DoubleSummaryStatistics loops =
          sass.nodeLoops(walk).stream()
              .mapToDouble(Sass.NodeLoop::instructions)
              .summaryStatistics();
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %.2f | %.2f | %.0f |\n",
              walk.entryName(),
              loops.getMin(),
              loops.getMax(),
              MAX_NODE_INSTRUCTIONS));
    }
    return table.toString();
  }

  private static String hostTime() {
    StringBuilder table =
        new StringBuilder(
                "| Host's ns a row, idle driver | Scoring | Plain copy | Ratio | Target |\n")
            .append("|---|--:|--:|--:|--:|\n");
    for (HostTime time : HostTime.measure(ROWS)) {
      table.append(
          String.format(
              Locale.ROOT,
              "| %s | %.2f | %.2f | %.2f | %.1f |\n",
              time.input(),
              time.nanos(),
              time.copyNanos(),
              time.ratio(),
              MAX_COPIES));
    }
    return table.toString();
  }
}
