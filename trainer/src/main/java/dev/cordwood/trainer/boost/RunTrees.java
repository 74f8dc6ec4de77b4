package dev.cordwood.trainer.boost;

import dev.cordwood.engine.model.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// The trees of a run so far: for each round, one for each output.
public final class RunTrees {
  private final List<List<CompactNodes>> rounds = new ArrayList<>();

  /// Takes the next round's trees, in the order of their outputs.
  public void add(List<GrownTree> trees) {
    rounds.add(trees.stream().map(tree -> new CompactNodes(tree.nodes())).toList());
  }

  public int roundCount() {
    return rounds.size();
  }

  public List<Node> nodes(int round, int output) {
    return rounds.get(round).get(output);
  }

  public void clear() {
    rounds.clear();
  }

  Stream<Node> allNodes() {
    return rounds.stream().flatMap(List::stream).flatMap(List::stream);
  }
}
