package dev.cordwood.bench.scoringcounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cordwood.kernels.device.ScoringKernel;
import org.junit.jupiter.api.Test;

class SassTest {
  /// A load of the node and one of the rank, their addresses, a comparison and the branch.
  private static final double LEAST_POSSIBLE = 6;

  @Test
  void eachWalkOverRanksTakesAtMost24InstructionsForANode() {
    assumeTrue(Sass.canAssemble(), "assembling the PTX needs Linux or Windows on x86-64");
    Sass sass = Sass.assemble();
    for (ScoringKernel walk : ScoringCounts.RANKED_WALKS) {
      assertThat(sass.nodeLoops(walk))
          .as(walk.entryName())
          .anyMatch(Sass.NodeLoop::readsTile)
          .anyMatch(loop -> !loop.readsTile())
          .allSatisfy(
              loop ->
                  assertThat(loop.instructions())
                      .isBetween(LEAST_POSSIBLE, ScoringCounts.MAX_NODE_INSTRUCTIONS));
    }
  }
}
