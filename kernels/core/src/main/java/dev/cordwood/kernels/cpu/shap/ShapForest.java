package dev.cordwood.kernels.cpu.shap;

import dev.cordwood.kernels.cpu.program.Program;
import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// A forest as the [ShapKernel] sees it, which all its programs share.
public final class ShapForest {
  /// Planning recurses, and a tree's time grows with the square of its depth.
  private static final int MAX_DEPTH = 1000;

  private static final int ROWS_PER_POINT = 4;
  private static final int MIN_SCALAR_BLOCK_ROWS = 6;

  /// The trees that add to the same outputs, and need a rule of the same size.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Group(List<TreeChunk> chunks, Quadrature[] rule) {}

  private record Kind(int output, int ruleSize) {}

  final int treeCount;
  final int inputCount;
  final Players players;
  final Questions questions;

  /// Each output's expected value.
  final double[] biases;

  /// The cells that a [Pass] needs.
  final int cellCount;

  /// In any one part of a quadrature.
  private final int mostPoints;

  private final List<List<Group>> groupsByOutput = new ArrayList<>();
  private final List<Group> withVectorLeaves = new ArrayList<>();

  /// @throws IllegalArgumentException if the forest lacks what TreeSHAP needs
  ShapForest(
      PackedForest forest,
      List<TreeShape> shapes,
      int inputCount,
      List<List<Integer>> sourcesByFeature) {
    requireExplainable(forest, shapes);
    Questions.Builder asked = new Questions.Builder(forest, shapes);
    this.treeCount = shapes.size();
    this.inputCount = inputCount;
    this.players = new Players(forest, sourcesByFeature);
    this.biases =
        IntStream.range(0, forest.outputCount()).mapToDouble(forest::baseMargin).toArray();
    IntStream.range(0, biases.length).forEach(unused -> groupsByOutput.add(new ArrayList<>()));

    Map<Integer, Quadrature[]> rules = new HashMap<>();
    int cells = players.count();
    for (Map.Entry<Kind, List<TreePaths>> trees : survey(forest, shapes, asked).entrySet()) {
      Kind kind = trees.getKey();
      boolean vectorLeaves = kind.output == PackedForest.ALL_OUTPUTS;
      List<TreeChunk> chunks =
          new ChunkPlanner(players.count(), vectorLeaves ? biases.length : 1)
              .plan(trees.getValue());
      (vectorLeaves ? withVectorLeaves : groupsByOutput.get(kind.output))
          .add(new Group(chunks, rules.computeIfAbsent(kind.ruleSize, Quadrature::parts)));
      cells = chunks.stream().mapToInt(TreeChunk::cellCount).reduce(cells, Math::max);
    }
    this.cellCount = cells;
    this.mostPoints =
        rules.values().stream()
            .flatMap(Arrays::stream)
            .mapToInt(part -> part.count)
            .max()
            .orElse(1);
    this.questions = asked.build();
  }

  /// Gives, as a row's "margins", for each output the SHAP value of each input column and then the
  /// bias. It takes rows one by one.
  public Program forRows(boolean vectors) {
    return new RowShapProgram(this, vectors);
  }

  /// As [#forRows], for calls of any size. It leaves to `forRows` the rows that are faster alone.
  public Program forBlocks(boolean vectors, Program forRows) {
    return new BlockShapProgram(this, vectors, forRows);
  }

  /// The fewest rows that [#forBlocks] takes together, which is where that was measured to win. A
  /// vector takes all points of a lone row at once, so the more there are, the later it does.
  public int minBlockRows(boolean vectors) {
    return vectors ? ROWS_PER_POINT * mostPoints : MIN_SCALAR_BLOCK_ROWS;
  }

  /// Gives, for each output, the square matrix of SHAP interaction values. It has a row and a
  /// column for each input column, and a last one for the bias.
  ///
  /// @throws IllegalArgumentException if the forest has too many players for that
  public Program forInteractions(boolean vectors) {
    return new InteractionProgram(this, vectors);
  }

  /// The numbers that [#forInteractions] holds for one row: its results, and the players' pairs.
  public long interactionNumbers() {
    long side = inputCount + 1L;
    return outputCount() * side * side + (long) players.count() * players.count();
  }

  int outputCount() {
    return biases.length;
  }

  /// Takes the pass through all trees of one output, always in the same order.
  void visit(int output, Pass pass) {
    visit(groupsByOutput.get(output), 0, pass);
    visit(withVectorLeaves, output, pass);
  }

  private static void visit(List<Group> groups, int nth, Pass pass) {
    for (int group = 0; group < groups.size(); group++) {
      List<TreeChunk> chunks = groups.get(group).chunks;
      for (int chunk = 0; chunk < chunks.size(); chunk++) {
        for (Quadrature part : groups.get(group).rule) {
          pass.run(chunks.get(chunk), part, nth);
        }
      }
    }
  }

  private static void requireExplainable(PackedForest forest, List<TreeShape> shapes) {
    if (forest.count(Section.LINEAR_ENDS) > 0) {
      throw new IllegalArgumentException("SHAP is not defined for linear leaves");
    }
    int depth = shapes.stream().mapToInt(TreeShape::height).max().orElse(0);
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException(
          "SHAP takes trees up to depth " + MAX_DEPTH + ", and one has " + depth);
    }
  }

  /// Adds every tree to the biases, and sorts those that have a split.
  private Map<Kind, List<TreePaths>> survey(
      PackedForest forest, List<TreeShape> shapes, Questions.Builder asked) {
    Map<Kind, List<TreePaths>> trees = new LinkedHashMap<>();
    int[] lastMet = new int[players.count()];
    for (int tree = 0; tree < shapes.size(); tree++) {
      TreePaths paths = new TreePaths(forest, tree, shapes.get(tree), players, asked);
      int mostPlayers = paths.survey(lastMet, biases);
      if (mostPlayers > 0) {
        Kind kind = new Kind(forest.output(tree), Quadrature.sizeFor(mostPlayers));
        trees.computeIfAbsent(kind, unused -> new ArrayList<>()).add(paths);
      }
    }
    return trees;
  }
}
