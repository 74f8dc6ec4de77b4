package dev.cordwood.cli.stream;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.data.stream.StreamColumns;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.SplitMeasure;
import dev.cordwood.trainer.stream.HoeffdingTree;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that only Hoeffding trees take, alone or in a forest.
@HelpSection("With --learner hoeffding or arf")
final class HoeffdingOptions {
  @Option(
      names = "--min-samples",
      paramLabel = "N",
      description = "A leaf needs more than this to split. Default: 20.")
  private @Nullable Integer minSamples;

  @Option(
      names = "--max-samples",
      paramLabel = "N",
      description = "A leaf with more splits without being sure. Default: no limit.")
  private @Nullable Integer maxSamples;

  @Option(
      names = "--split-measure",
      paramLabel = "MEASURE",
      description = "gini, information-gain or gain-ratio.")
  private @Nullable SplitMeasure measure;

  @Option(
      names = "--numeric-splits",
      paramLabel = "SPLITS",
      description = "gaussian, exact or binned. Default: gaussian.")
  private HoeffdingTree.@Nullable NumericSplits numericSplits;

  @Option(
      names = "--leaves",
      paramLabel = "LEAVES",
      description = "majority, naive-bayes or adaptive-naive-bayes, the default.")
  private HoeffdingTree.@Nullable Leaves leaves;

  @Option(
      names = "--no-tree-wide-bayes",
      description = "Let only each leaf's own naive Bayes model predict, as in MOA and River.")
  private boolean noTreeWideBayes;

  @Option(
      names = "--linear-leaves",
      description = "For values: give each leaf a linear model. A snapshot has only their means.")
  private boolean linearLeaves;

  /// An option that suits only classes, or only values, settles it as a loss does.
  StreamColumns.Need need(StreamMethod method, @Nullable Loss loss) {
    String named = loss == null ? "" : loss.name();
    if (!List.of("", "squared", "softmax").contains(named)) {
      throw Failure.wrongCall(
          "--learner %s takes --loss squared for values or softmax for classes; for %s, use --learner sgbt"
              .formatted(method, named));
    }
    boolean forValues = named.equals("squared") || linearLeaves;
    boolean forClasses =
        named.equals("softmax")
            || measure != null
            || numericSplits != null
            || leaves != null
            || noTreeWideBayes;
    if (forValues && forClasses) {
      throw Failure.wrongCall(
          "--loss squared and --linear-leaves are for values, and do not go with --loss softmax, --split-measure, --numeric-splits, --leaves or --no-tree-wide-bayes, which are for classes");
    }
    return forValues
        ? StreamColumns.Need.VALUES
        : forClasses ? StreamColumns.Need.CLASSES : StreamColumns.Need.CLASSES_IF_WHOLE;
  }

  HoeffdingTree.Builder applyTo(HoeffdingTree.Builder tree, boolean hasClasses, boolean hasBins) {
    ifGiven(minSamples, tree::minSamples);
    ifGiven(maxSamples, tree::maxSamples);
    ifGiven(measure, tree::splitMeasure);
    ifGiven(leaves, tree::leaves);
    ifGiven(numericSplits, tree::numericSplits);
    if (noTreeWideBayes) {
      tree.treeWideBayes(false);
    }
    if (hasClasses && hasBins && numericSplits != HoeffdingTree.NumericSplits.BINNED) {
      throw Failure.wrongCall("--bins needs --numeric-splits binned");
    }
    return tree.regression(!hasClasses).linearLeaves(linearLeaves);
  }
}
