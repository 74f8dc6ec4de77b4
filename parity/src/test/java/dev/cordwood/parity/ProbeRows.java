package dev.cordwood.parity;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.TreeNodes;
import dev.cordwood.kernels.layout.PackedNode;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/// Rows for any forest, whose cells lie on and beside its thresholds, in and outside its category
/// sets, at 0, or are missing. Codes are whole, and no number is tiny without being 0.
final class ProbeRows {
  private ProbeRows() {}

  static double[] of(Forest forest, int rowCount) {
    Model model = ForestAccess.modelOf(forest);
    Features features = model.metadata().features();
    List<List<Node.Split>> splits =
        Stream.<List<Node.Split>>generate(ArrayList::new).limit(features.count()).toList();
    for (int tree = 0; tree < forest.treeCount(); tree++) {
      TreeNodes nodes = new TreeNodes(model.packed(), tree);
      for (int at = 0; at < nodes.shape.size(); at++) {
        if (nodes.node(at).body() instanceof Node.Split split && split.column() < splits.size()) {
          splits.get(split.column()).add(split);
        }
      }
    }
    SplittableRandom random = new SplittableRandom(1);
    double[] rows = new double[rowCount * features.count()];
    for (int i = 0; i < rows.length; i++) {
      int column = i % features.count();
      List<Node.Split> own = splits.get(column);
      int labelCount = features.categories().getOrDefault(column, List.of()).size();
      if (random.nextInt(8) == 0 && model.metadata().stages().checks().isEmpty()) {
        rows[i] = random.nextBoolean() ? Double.NaN : 0;
      } else if (labelCount > 0) {
        rows[i] = random.nextInt(labelCount);
      } else {
        rows[i] =
            own.isEmpty() ? random.nextDouble() : near(own.get(random.nextInt(own.size())), random);
      }
    }
    return rows;
  }

  private static double near(Node.Split split, SplittableRandom random) {
    if (split instanceof Node.CategorySplit set) {
      double[] members = set.members();
      return members.length == 0 ? 0 : members[random.nextInt(members.length)] + random.nextInt(2);
    }
    double threshold = Math.clamp(((Node.NumericSplit) split).threshold(), -1e30, 1e30);
    double value = EdgeRows.near(threshold, random);
    return Math.abs(value) <= 2 * PackedNode.ZERO_BAND ? 0 : value;
  }
}
