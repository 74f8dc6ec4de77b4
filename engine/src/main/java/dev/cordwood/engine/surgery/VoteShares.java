package dev.cordwood.engine.surgery;

import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.ClassScores;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Recognises the one step that follows the trees of a random forest with several classes. Unlike
/// other steps, it means the same after any positive multiple of the margins.
public final class VoteShares {
  private VoteShares() {}

  /// Whether the model's only step is [ClassScores#SHARES].
  public static boolean areAllOf(Metadata metadata) {
    Stages own = metadata.stages();
    if (own.scores().size() != metadata.outputCount()
        || !own.beforeTrees().isEmpty()
        || !own.labels().isEmpty()) {
      return false;
    }
    List<Expression> shares = ClassScores.SHARES.stages(metadata.outputCount()).scores();
    return spelled(own.scores()).equals(spelled(shares));
  }

  /// Expressions of different graphs are never equal, so each is described by its place in a walk.
  private static List<String> spelled(List<Expression> results) {
    Map<Expression, Integer> places = new HashMap<>();
    List<Expression> walk = new ArrayList<>();
    List<String> words = new ArrayList<>();
    results.forEach(result -> words.add("" + place(result, places, walk)));
    for (int i = 0; i < walk.size(); i++) {
      Expression each = walk.get(i);
      List<Integer> operands = each.operands().stream().map(x -> place(x, places, walk)).toList();
      words.add(each.operation() + Arrays.toString(each.parameters()) + operands);
    }
    return words;
  }

  private static int place(
      Expression each, Map<Expression, Integer> places, List<Expression> walk) {
    if (places.putIfAbsent(each, walk.size()) == null) {
      walk.add(each);
    }
    return places.getOrDefault(each, -1);
  }
}
