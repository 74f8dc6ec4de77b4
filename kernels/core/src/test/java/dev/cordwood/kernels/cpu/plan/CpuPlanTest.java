package dev.cordwood.kernels.cpu.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.block.BlockPlanner;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.testkit.TestTree;
import dev.cordwood.testkit.TestTree.Condition;
import dev.cordwood.testkit.TestTree.Leaf;
import dev.cordwood.testkit.TestTree.Node;
import dev.cordwood.testkit.TestTree.Split;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuPlanTest extends AtEveryWidth {
  @ParameterizedTest
  @CsvSource({
    "sweep, true, a tree has 257",
    "strip, true, a tree has 257",
    "lanes, true, a tree has 257",
    "bits, false, a tree has 257",
    "tiles, true, up to 8 levels",
    "levels, true, up to 8 levels",
    "symmetric, true, not symmetric",
    "shap, false, the SHAP output alone"
  })
  void aKernelThatCannotServeSaysWhy(String kernel, boolean needsVectors, String reason) {
    assertThatThrownBy(() -> TestForest.staircase(256).forced(kernel))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("the " + kernel + " kernel cannot score this model")
        .hasMessageContaining(
            needsVectors && !VECTORS ? "--add-modules jdk.incubator.vector" : reason);
  }

  @Test
  void anUnknownKernelIsAnsweredWithTheNamesOfAll() {
    assertThatThrownBy(() -> Kernels.requireKnown("quick"))
        .hasMessageEndingWith(
            "[sweep, tiles, strip, sweep-walk, lanes, levels, symmetric, bits, bits-walk, walk, direct,"
                + " sweep-direct, plain, shap]");
  }

  @Test
  void tooManyCutsForBitPlanesAreWalked() {
    TestForest forest = TestForest.staircase(270_000);
    assertThatThrownBy(() -> forest.forced("bits-walk"))
        .hasMessageContaining("too many distinct splits");
    CpuPlan plan = forest.fastest();
    assertThat(plan.blockKernels()).containsOnly(VECTORS ? "sweep-direct" : "direct");
    assertThat(forest.margins(plan, 123_456.5)).containsExactly(123_457);
  }

  /// A full tree is cheaper in tiles, but alone it cannot pay for a plane for each of its splits.
  @Test
  void planesAreMadeOnlyWhenEnoughSplitsShareThem() {
    List<Node> nodes = new ArrayList<>();
    for (int id = 0; id < 127; id++) {
      nodes.add(
          id < 63
              ? new Split(Condition.atMost(id, 0, false), 2 * id + 1, 2 * id + 2)
              : new Leaf(id));
    }
    TestTree tree = new TestTree(0, 0, nodes);
    assertThat(blockKernels(TestForest.of(63, List.of(tree))))
        .containsOnly(VECTORS ? "sweep" : "walk");
    assertThat(blockKernels(TestForest.of(63, Collections.nCopies(50, tree))))
        .containsOnly(VECTORS ? "tiles" : "bits");
  }

  @ParameterizedTest
  @CsvSource({"true, direct", "false, plain"})
  void aNewJvmFirstPlansForTheCallsThatItHas(boolean loneRows, String rowKernel) {
    TestForest forest = TestForest.staircase(20);
    List<CpuPlan> stages = new ArrayList<>();
    new ForestPlanner(forest.packed(), 1, Start.SCALAR)
        .afterPlainWalk(loneRows, schedule -> stages.add(new CpuPlan(schedule)));

    assertThat(stages.getFirst().rowKernels()).containsOnly(rowKernel);
    assertThat(stages.getFirst().blockKernels()).doesNotContain("plain");
    assertThat(stages).allSatisfy(plan -> assertThat(forest.margins(plan, 6.5)).containsExactly(7));
  }

  private static List<String> blockKernels(TestForest forest) {
    RankedForest ranked =
        RankedForest.of(forest.packed(), forest.packed().treeCount()).orElseThrow();
    return BlockPlanner.cheapest(ranked, Kernels.forBlocks(VECTORS), VECTORS).kernels();
  }
}
