package dev.cordwood.cli;

import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.learners.christoffel.MatrixInversion;
import dev.cordwood.learners.christoffel.PolynomialBasis;
import dev.cordwood.learners.christoffel.Regularization;
import dev.cordwood.learners.christoffel.UpdateRule;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that choose and set up an outlier detector.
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
      paramLabel = "NAME",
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
      description = "Fit each member to its own sample of N rows. Default: all rows.")
  private @Nullable Integer sampleRows;

  @Option(names = "--seed", paramLabel = "N", description = "Decides the samples. Default: 0.")
  private long seed;

  @Option(
      names = "--regularization",
      paramLabel = "NAME",
      description = "What scores are measured against: vu-c (the default), vu, comb or constant.")
  private String regularization = "vu-c";

  @Option(
      names = "--constant",
      paramLabel = "C",
      description = "vu-c multiplies scores by it, and constant divides by it. Default: 1.")
  private @Nullable Double constant;

  @Option(
      names = "--basis",
      paramLabel = "NAME",
      description =
          "monomial (the default), chebyshev-t, chebyshev-t-trigonometric, chebyshev-u or legendre.")
  private String basis = "monomial";

  @Option(
      names = "--inversion",
      paramLabel = "NAME",
      description = "cholesky (the default), plain, positive-definite or pseudo-inverse.")
  private String inversion = "cholesky";

  @Option(
      names = "--update-rule",
      paramLabel = "NAME",
      description = "For later updates: inverse (the default), sherman-morrison or woodbury.")
  private String updateRule = "inverse";

  ChristoffelDetector.Builder builder(Streams streams) {
    Regularization level = choose("--regularization", regularization, Regularization.values());
    if (constant != null && (level == Regularization.VU || level == Regularization.COMB)) {
      throw Failure.wrongCall("--constant has no effect with --regularization " + regularization);
    }
    ChristoffelDetector.Builder builder =
        Failure.checkingOptions(
            () ->
                start()
                    .constant(constant == null ? 1 : constant)
                    .sampleRows(sampleRows == null ? Integer.MAX_VALUE : sampleRows));
    if (method == Method.BAGGED && sampleRows == null && degrees.size() < 2) {
      streams.say("warning: without --sample-rows, all members are alike");
    }
    return builder
        .seed(seed)
        .regularization(level)
        .basis(choose("--basis", basis, PolynomialBasis.values()))
        .inversion(choose("--inversion", inversion, MatrixInversion.values()))
        .updateRule(choose("--update-rule", updateRule, UpdateRule.values()));
  }

  private ChristoffelDetector.Builder start() {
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
      case DYCF -> ChristoffelDetector.dycf(degree);
      case DYCG -> ChristoffelDetector.dycg(given);
      case BAGGED ->
          given.length > 1
              ? ChristoffelDetector.bagged(given)
              : ChristoffelDetector.bagged(degree, members == null ? DEFAULT_MEMBERS : members);
    };
  }

  /// People type a constant's name in lower case, with hyphens.
  private static <E extends Enum<E>> E choose(String option, String typed, E[] choices) {
    List<String> names = Arrays.stream(choices).map(choice -> hyphenated(choice.name())).toList();
    int index = names.indexOf(hyphenated(typed));
    if (index < 0) {
      throw Failure.wrongCall(
          "%s takes one of %s, not '%s'".formatted(option, String.join(", ", names), typed));
    }
    return choices[index];
  }

  private static String hyphenated(String name) {
    return name.toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
