package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.GivenOptions;
import dev.cordwood.learners.art.ArtMethod;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;

/// The methods of `cluster`, and the options that apply to each.
enum ClusterMethod {
  FUZZY_ART(Options.RESONANCE),
  GAMMA_FUZZY_ART(Options.RESONANCE + Options.GAMMA),
  DVFA(Options.RESONANCE + " --lower-vigilance"),
  DDVFA(Options.RESONANCE + Options.GAMMA + " --lower-vigilance --linkage"),
  SFAM(Options.ARTMAP),
  DEFAULT_ARTMAP(Options.ARTMAP),
  FUZZY_ARTMAP(Options.ARTMAP),
  ART2A(
      Options.ROWS
          + " --vigilance --learning-rate --max-epochs --max-clusters --convergence --contrast-offset --seed --split"),
  ODAC("--rule --confidence --check-every --tie-threshold --graphviz");

  /// Names of options, between spaces.
  static final class Options {
    static final String ROWS = "--reference --keep --chart --chart-columns";
    static final String SAVED_ROWS = ROWS + " --best-match";
    static final String SAVED_CLASSES = SAVED_ROWS + " --target";
    static final String SAVED_SERIES = "--graphviz --save";

    private static final String RESONANCE =
        ROWS + " --target --vigilance --choice --learning-rate --uncommitted --epochs";
    private static final String GAMMA = " --gamma --reference-gamma";
    private static final String ARTMAP = RESONANCE + " --match-tracking";

    private Options() {}
  }

  private final String options;

  ClusterMethod(String options) {
    this.options = options + " --save";
  }

  /// Refuses each given option that some method or saved model takes, but `allowed` does not list.
  /// `use` completes "does not apply to".
  static void requireOnly(CommandSpec spec, String allowed, String use) {
    GivenOptions.requireAllowed(
        spec,
        use,
        option -> lists(allowed, option),
        option ->
            GivenOptions.takers("--method", ClusterMethod.class, each -> each.takes(option))
                .or(
                    () ->
                        Optional.of("a saved model of rows")
                            .filter(unused -> lists(Options.SAVED_CLASSES, option))));
  }

  boolean takes(String option) {
    return lists(options, option);
  }

  void requireOnlyOwn(CommandSpec spec) {
    requireOnly(spec, options, "--method " + this);
  }

  /// For the methods other than [#ART2A] and [#ODAC].
  ArtMethod resonance() {
    return ArtMethod.valueOf(name());
  }

  @Override
  public String toString() {
    return Choices.nameOf(this);
  }

  private static boolean lists(String options, String option) {
    return (" " + options + " ").contains(" " + option + " ");
  }
}
