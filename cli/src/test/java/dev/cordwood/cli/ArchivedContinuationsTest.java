package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.importer.ModelReader;
import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Section;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// An archived `.cord` file whose second tree takes three blocks. Its answers follow from a rule,
/// so every leaf is checked.
///
/// The first tree is one leaf of 0.5. The second is full and 16 deep. Level `d` sends feature `d`
/// left if it is at most 0.1, a float64, or if it is missing and `d` is odd. Both children of its
/// root are continuations, and the second block that they lead to starts past node 65,535. Leaf
/// `n`, counted from the left, has the number `n % 251` and the seeded value with that number.
class ArchivedContinuationsTest {
  private static final Path ARCHIVED =
      Path.of("src/test/resources/dev/cordwood/cli/archive/continuations-1.cord.zst");
  private static final int DEPTH = 16;
  private static final int LEAVES = 1 << DEPTH;
  private static final int PERIOD = 251;
  private static final int[] LEAF_VALUES = new Random(1).ints(PERIOD, 0, 10_000).toArray();

  private static Path file;

  @BeforeAll
  static void unpack(@TempDir Path folder) throws IOException {
    file = folder.resolve("continuations.cord");
    try (InputStream in = new ZstdInputStream(Files.newInputStream(ARCHIVED))) {
      Files.copy(in, file);
    }
  }

  @Test
  void theRootOfTheSecondTreeHasTwoContinuations() throws IOException {
    try (Model model = ModelReader.read(file)) {
      assertThat(IntStream.range(0, model.packed().count(Section.NODES)))
          .filteredOn(
              node ->
                  PackedNode.has(
                      PackedNode.tag(model.packed().nodes(), node), PackedNode.CONTINUATION))
          .containsExactly(2, 3);
    }
  }

  @Test
  void everyLeafIsReachedAndGivesItsValue() {
    double[] rows = new double[LEAVES * DEPTH];
    Arrays.setAll(rows, cell -> valueTowards(cell / DEPTH, cell % DEPTH));
    double[] margins = new double[LEAVES];
    Arrays.setAll(margins, leaf -> 0.5 + LEAF_VALUES[leaf % PERIOD]);
    double[] leaves = new double[2 * LEAVES];
    Arrays.setAll(leaves, at -> at % 2 == 0 ? 0 : at / 2 % PERIOD);
    try (Forest forest = Forest.load(file)) {
      assertThat(Arrays.mismatch(score(forest, Output.MARGIN, rows), margins)).isEqualTo(-1);
      assertThat(Arrays.mismatch(score(forest, Output.LEAF, rows), leaves)).isEqualTo(-1);
    }
  }

  /// Every third row is missing wherever that takes it the right way.
  private static double valueTowards(int leaf, int level) {
    boolean left = ((leaf >> (DEPTH - 1 - level)) & 1) == 0;
    if (leaf % 3 == 0 && left == (level % 2 == 1)) {
      return Double.NaN;
    }
    return left ? 0.1 : Math.nextUp(0.1);
  }

  private static double[] score(Forest forest, Output output, double[] rows) {
    try (Scorer scorer = Scorer.builder(forest).output(output).threads(1).build()) {
      double[] out = new double[LEAVES * scorer.outputWidth()];
      scorer.predict(rows, LEAVES, out);
      return out;
    }
  }
}
