package dev.cordwood.kernels.cpu.plan;

import static dev.cordwood.kernels.cpu.VectorSupport.BLOCK_ROWS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.kernels.cpu.AtEveryWidth;
import dev.cordwood.kernels.cpu.TestForest;
import dev.cordwood.kernels.cpu.block.PlainKernel;
import dev.cordwood.kernels.cpu.plan.Schedule.Offer;
import dev.cordwood.kernels.cpu.plan.Schedule.Piece;
import dev.cordwood.kernels.cpu.program.Program;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScheduleTest extends AtEveryWidth {
  private static final int STRIP = BLOCK_ROWS / 4;

  private final Program rows = program(1);
  private final Program strips = program(2);
  private final Program blocks = program(3);

  /// A strip costs as much as ten lone rows, and a block as much as 25.
  private final Schedule schedule =
      Schedule.cheapest(
          List.of(
              new Offer(rows, count -> count),
              new Offer(blocks, count -> 25),
              new Offer(strips, count -> 10 * Math.ceilDiv(count, STRIP))));

  @Test
  void eachCallGoesToTheCheapestProgram() {
    assertThat(schedule.firstPiece(10)).isEqualTo(new Piece(rows, 10));
    assertThat(schedule.firstPiece(11)).isEqualTo(new Piece(strips, 11));
    assertThat(schedule.firstPiece(2 * STRIP)).isEqualTo(new Piece(strips, 2 * STRIP));
    assertThat(schedule.firstPiece(BLOCK_ROWS)).isEqualTo(new Piece(blocks, BLOCK_ROWS));
  }

  @Test
  void aFewRowsPastAFullStripAreLeftOver() {
    assertThat(schedule.firstPiece(STRIP + 6)).isEqualTo(new Piece(strips, STRIP));
  }

  @Test
  void aLoneRowStaysWithItsProgramWhateverThePrices() {
    Schedule cheapBlocks =
        Schedule.cheapest(List.of(new Offer(rows, count -> count), new Offer(blocks, count -> 0)));
    assertThat(cheapBlocks.firstPiece(1).program()).isEqualTo(rows);
    assertThat(cheapBlocks.firstPiece(2).program()).isEqualTo(blocks);
  }

  @Test
  void eachProgramHasOneTypicalPieceAndAFullBlockComesFirst() {
    assertThat(schedule.typicalPieces())
        .containsExactly(
            new Piece(blocks, BLOCK_ROWS), new Piece(rows, 1), new Piece(strips, 2 * STRIP));
  }

  /// Programs of different capacities are not equal.
  private static Program program(int capacity) {
    return PlainKernel.compile(TestForest.staircase(1).packed(), 1, capacity);
  }
}
