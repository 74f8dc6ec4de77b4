package dev.cordwood.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.expression.ExpressionGraph;
import dev.cordwood.engine.expression.Operation;
import dev.cordwood.engine.model.Imputation;
import dev.cordwood.engine.model.PipelineFacts;
import dev.cordwood.engine.model.PipelineStep;
import dev.cordwood.engine.model.Stages;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Version 0.2.0 wrote a file with a score for each operation, which holds their stored names and
/// their meanings. A new operation needs a file of its own.
class ArchivedStepsTest {
  private static final Path FILE =
      Path.of("src/test/resources/dev/cordwood/engine/every-operation-2.cord");
  private static final double X = 0.1;
  private static final double Y = -2.5;
  private static final double Z = 2;

  @AutoClose private final Forest forest = Forest.load(FILE);

  @Test
  void itHasEveryNameThatAFileCanHold() {
    Stages stages = forest.model().metadata().stages();
    assertThat(ExpressionGraph.closure(stages.scores()))
        .extracting(Expression::operation)
        .contains(Operation.values());
    assertThat(stages.steps())
        .extracting(PipelineStep::place)
        .containsExactly(PipelineStep.Place.values());
    assertThat(IntStream.range(3, 9).mapToObj(feature -> forest.valueFormat(feature).orElseThrow()))
        .containsExactly(
            ValueFormat.DATE,
            ValueFormat.DATE_DAY_FIRST,
            ValueFormat.DATE_MONTH_FIRST,
            ValueFormat.AMOUNT.withUnit("%"),
            ValueFormat.AMOUNT_DECIMAL_POINT,
            ValueFormat.AMOUNT_DECIMAL_COMMA.withUnit("€"));
  }

  @Test
  void eachOperationMeansWhatItMeant() {
    double[] expected =
        Stream.of(
                // The margin, a constant, and X as a float32.
                new double[] {7, 3, (float) X},
                // Of Y: negation, magnitude, sign and the four roundings.
                new double[] {2.5, 2.5, -1, -3, -2, -2, -2},
                new double[] {Math.sqrt(X), Math.exp(X), Math.expm1(X)},
                new double[] {Math.log(X), Math.log10(X), Math.log1p(X)},
                new double[] {Math.sin(X), Math.cos(X), Math.tan(X)},
                new double[] {Math.asin(X), Math.acos(X), Math.atan(X)},
                new double[] {Math.sinh(X), Math.cosh(X), Math.tanh(X)},
                // Whether X is missing, and then the operations of Y and Z.
                new double[] {0, Y + Z, Y - Z, Y * Z, Y / Z, Y % Z, Y * Y, Y, Z},
                // Z < Z, Z <= Z and Y == Z; and Y if X is not 0.
                new double[] {0, 1, 0, Y},
                // Z among keys, among the bounds of buckets, and by nearness.
                new double[] {20, 30, 1},
                // Of X, Y and Z: a dot product, the largest, the third, where Y is, and X's rank.
                new double[] {X + 2 * Y + 3 * Z, 2, Z, 1, 1})
            .flatMapToDouble(Arrays::stream)
            .toArray();
    assertThat(Scoring.score(forest, Output.PREDICTION, X, Y, Z, 0, 0, 0, 0, 0, 0))
        .containsExactly(expected, within(1e-15));
  }

  @Test
  void itsCheckRefusesARow() {
    assertThatThrownBy(
            () -> Scoring.score(forest, Output.PREDICTION, X, Y, Double.NaN, 0, 0, 0, 0, 0, 0))
        .hasMessageContaining("'z' is missing");
  }

  @Test
  void itsImputerIsKeptForSpark() {
    assertThat(new PipelineFacts(forest).imputation(1)).contains(new Imputation(Double.NaN, 1.5));
  }

  @Test
  void anOperationOfALaterReleaseIsTooNew(@TempDir Path folder) throws IOException {
    byte[] later =
        Files.readString(FILE, StandardCharsets.ISO_8859_1)
            .replace("\"SQRT\"", "\"CBRT\"")
            .getBytes(StandardCharsets.ISO_8859_1);
    Scoring.assertRefused(
        folder, CordFileTest.resealed(later), ModelException.Reason.TOO_NEW, "CBRT");
  }
}
