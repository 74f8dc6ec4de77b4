package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.learners.christoffel.ChristoffelTrainer;
import dev.cordwood.learners.christoffel.MatrixInversion;
import dev.cordwood.learners.christoffel.PolynomialBasis;
import dev.cordwood.learners.christoffel.Regularization;
import dev.cordwood.learners.christoffel.UpdateRule;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that choose and set up an outlier detector.
@HelpSection("The detector")
final class DetectorOptions {
  private static final int DEFAULT_DEGREE = 4;
  private static final int DEFAULT_MEMBERS = 10;

  enum Method {
    DYCF,
    DYCG,
    BAGGED
  }

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "dycf (the default), dycg or bagged.")
  private Method method = Method.DYCF;

  @Option(
      names = "--degree",
      paramLabel = "N",
      split = ",",
      description =
          "Default: 4. dycg takes several (2,8), and bagged may take one for each member.")
  private List<Integer> degrees = List.of();

  @Option(names = "--members", paramLabel = "N", description = "For bagged. Default: 10.")
  private @Nullable Integer members;

  @Option(
      names = "--sample-rows",
      paramLabel = "N",
      description = "Train each member on its own sample of N rows. Default: all rows.")
  private @Nullable Integer sampleRows;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the samples. Default: 0.")
  private long seed;

  @Option(
      names = "--regularization",
      paramLabel = "LEVEL",
      description = "What scores are measured against: vu-c (the default), vu, comb or constant.")
  private Regularization regularization = Regularization.VU_C;

  @Option(
      names = "--constant",
      paramLabel = "C",
      description = "vu-c multiplies scores by it, and constant divides by it. Default: 1.")
  private @Nullable Double constant;

  @Option(
      names = "--basis",
      paramLabel = "BASIS",
      description =
          "monomial (the default), chebyshev-t, chebyshev-t-trigonometric, chebyshev-u or legendre.")
  private PolynomialBasis basis = PolynomialBasis.MONOMIAL;

  @Option(
      names = "--inversion",
      paramLabel = "INVERSION",
      description = "cholesky (the default), plain, positive-definite or pseudo-inverse.")
  private MatrixInversion inversion = MatrixInversion.CHOLESKY;

  @Option(
      names = "--update-rule",
      paramLabel = "RULE",
      description = "For 'outliers learn': inverse (the default), sherman-morrison or woodbury.")
  private UpdateRule updateRule = UpdateRule.INVERSE;

  ChristoffelTrainer trainer(Streams streams) {

    if (constant != null
        && (regularization == Regularization.VU || regularization == Regularization.COMB)) {
      throw Failure.wrongCall(
          "--constant has no effect with --regularization " + Choices.nameOf(regularization));
    }
    ChristoffelTrainer.Builder builder =
        Failure.checkingOptions(
            () ->
                start()
                    .constant(constant == null ? 1 : constant)
                    .sampleRows(sampleRows == null ? Integer.MAX_VALUE : sampleRows));
    if (method == Method.BAGGED && sampleRows == null && degrees.size() < 2) {
      streams.warn("without --sample-rows, all members are alike");
    }
    return builder
        .seed(seed)
        .regularization(regularization)
        .basis(basis)
        .inversion(inversion)
        .updateRule(updateRule)
        .build();
  }

  private ChristoffelTrainer.Builder start() {
    int[] given = degrees.stream().mapToInt(Integer::intValue).toArray();
    int degree = degrees.isEmpty() ? DEFAULT_DEGREE : degrees.getFirst();
    if (members != null && method != Method.BAGGED) {
      throw Failure.wrongCall("--members needs --method bagged");
    }
    if (given.length > 1 && method == Method.DYCF) {
      throw Failure.wrongCall("dycf takes one degree; dycg and bagged take several");
    }
    if (given.length > 1 && members != null && members != given.length) {
      throw Failure.wrongCall("give one degree, or one for each of the " + members + " members");
    }
    return switch (method) {
      case DYCF -> ChristoffelTrainer.dycf(degree);
      case DYCG -> ChristoffelTrainer.dycg(given);
      case BAGGED ->
          given.length > 1
              ? ChristoffelTrainer.bagged(given)
              : ChristoffelTrainer.bagged(degree, members == null ? DEFAULT_MEMBERS : members);
    };
  }
}
