package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.Choices;

/// The learners of `stream`, and the options that apply to each.
enum StreamMethod {
  HOEFFDING(Options.HOEFFDING_TREES + " --at-once --no-tree-wide-bayes"),
  ARF(Options.HOEFFDING_TREES + " --trees --subspace"),
  SGBT(Options.TREES + Options.LOSSES + " --trees --feature-share"),
  LINEAR(Options.LOSSES),
  SFAM(Options.ARTMAP),
  DEFAULT_ARTMAP(Options.ARTMAP),
  FUZZY_ARTMAP(Options.ARTMAP);

  /// Names of options, between spaces.
  private static final class Options {
    static final String TREES =
        "--max-depth --grace-period --confidence --bins --max-memory --seed";
    static final String HOEFFDING_TREES =
        TREES
            + " --split-measure --numeric-splits --leaves --min-samples --max-samples --loss --linear-leaves";
    static final String LOSSES = " --loss --learning-rate --schedule --l2";
    static final String ARTMAP =
        "--vigilance --choice --match-tracking --uncommitted --learning-rate";

    private Options() {}
  }

  private final String options;

  StreamMethod(String options) {
    this.options = " " + options + " ";
  }

  boolean takes(String option) {
    return options.contains(" " + option + " ");
  }

  boolean growsHoeffdingTrees() {
    return this == HOEFFDING || this == ARF;
  }

  boolean growsTrees() {
    return growsHoeffdingTrees() || this == SGBT;
  }

  /// An ARTMAP takes neither labels nor gaps, and gives no probabilities.
  boolean isArtmap() {
    return this == SFAM || this == DEFAULT_ARTMAP || this == FUZZY_ARTMAP;
  }

  @Override
  public String toString() {
    return Choices.nameOf(this);
  }
}
