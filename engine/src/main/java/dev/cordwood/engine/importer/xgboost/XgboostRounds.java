package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.json.Numbers;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.WrapperSettings;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Which boosting round each tree belongs to, and which round early stopping chose.
final class XgboostRounds {
  private static final Pattern WRAPPER_FOREST_SIZE =
      Pattern.compile("\"num_parallel_tree\": ?(\\d{1,9})");

  private XgboostRounds() {}

  /// From the list of each round's first tree, which 2.0 and later store.
  static int[] fromBoundaries(Numbers boundaries, int treeCount) {
    int[] rounds = new int[treeCount];
    int tree = 0;
    for (int round = 0; round + 1 < boundaries.size(); round++) {
      int end = boundaries.getInt(round + 1);
      if (boundaries.getInt(round) != tree || end < tree || end > treeCount) {
        throw Refusal.damaged("iteration_indptr is out of order");
      }
      Arrays.fill(rounds, tree, end, round);
      tree = end;
    }
    if (tree != treeCount) {
      throw Refusal.damaged("iteration_indptr covers " + tree + " of " + treeCount + " trees");
    }
    return rounds;
  }

  static int[] evenly(int treeCount, long treesPerRound) {
    return IntStream.range(0, treeCount).map(tree -> (int) (tree / treesPerRound)).toArray();
  }

  /// Files before 1.6 do not store `num_parallel_tree`, but most leave a trace of it.
  static int guessForestSize(int[] treeOutputs, int outputCount, Map<String, String> attributes) {
    if (outputCount > 1) {
      return (int) Math.max(1, Arrays.stream(treeOutputs).takeWhile(output -> output == 0).count());
    }
    int bestTrees = wholeNumber(attributes, "best_ntree_limit");
    int bestRounds = wholeNumber(attributes, "best_iteration") + 1;
    if (bestTrees > 0 && bestRounds > 0) {
      return Math.max(1, bestTrees / bestRounds);
    }
    Matcher setting =
        WRAPPER_FOREST_SIZE.matcher(attributes.getOrDefault(WrapperSettings.ATTRIBUTE, ""));
    return setting.find() ? Math.max(1, Integer.parseInt(setting.group(1))) : 1;
  }

  /// 0 when there is no best round. A model that was cut may name one past its end.
  static int best(Map<String, String> attributes, int[] rounds) {
    int roundCount = rounds.length == 0 ? 0 : rounds[rounds.length - 1] + 1;
    return Math.min(roundCount, wholeNumber(attributes, "best_iteration") + 1);
  }

  private static int wholeNumber(Map<String, String> attributes, String key) {
    String text = attributes.getOrDefault(key, "-1").strip();
    if (!text.matches("-1|\\d{1,9}")) {
      throw Refusal.damaged(key + " is " + Refusal.quote(text) + " instead of a whole number");
    }
    return Integer.parseInt(text);
  }
}
