package dev.cordwood.learners.fedart;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/// Finds the codes that an input activates most, by branch and bound in a k-d tree. The result is
/// that of a comparison with every code. Immutable.
///
/// With `d = |w| − |x ∧ w|`, the distance from the input to a code's box, the activation is 1 minus
/// `(α + d) / (α + |w|)`. No code of a node is nearer than the box around them all, and none has a
/// `|w|` above their largest, which bounds their activations.
final class CodeTree {
  private static final int LEAF_CODES = 16;

  /// How much the variance of sizes counts against that of places. It bears on speed only.
  private static final double SIZE_WEIGHT = 2;

  /// Far more than rounding can move an activation by.
  private static final double ROUNDING = 1e-9;

  /// Codes by falling activation, the older first in a tie.
  static final class Ranking {
    final int[] codes;
    final double[] activations;

    private Ranking(int size) {
      codes = new int[size];
      activations = new double[size];
      Arrays.fill(activations, -1);
    }

    private double least() {
      return activations[codes.length - 1];
    }

    private void offer(int code, double activation) {
      for (int place = codes.length - 1; place >= 0 && beats(code, activation, place); place--) {
        if (place + 1 < codes.length) {
          codes[place + 1] = codes[place];
          activations[place + 1] = activations[place];
        }
        codes[place] = code;
        activations[place] = activation;
      }
    }

    private boolean beats(int code, double activation, int place) {
      return activation > activations[place]
          || (activation == activations[place] && code < codes[place]);
    }
  }

  /// A leaf has `members`, and any other node two `halves`. `hull` is the node's place in `hulls`.
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Node(int hull, double largestNorm, int[] members, List<Node> halves) {}

  private final Codes codes;
  private final double choice;
  private final Codes hulls;
  private final Node root;

  /// There must be a code.
  CodeTree(Codes codes, double choice) {
    this.codes = codes;
    this.choice = choice;
    this.hulls = new Codes(codes.width);
    this.root = grow(IntStream.range(0, codes.count()).toArray());
  }

  /// Ranks `size` codes, or all if there are fewer, for the first of `input`.
  Ranking mostActive(Codes input, int size) {
    Ranking ranking = new Ranking(Math.min(size, codes.count()));
    search(root, 1, input, ranking);
    return ranking;
  }

  private Node grow(int[] members) {
    int hull = hulls.count();
    hulls.add(codes, members[0]);
    Arrays.stream(members).forEach(code -> hulls.stretch(hull, codes, code, 1));
    double largestNorm = Arrays.stream(members).mapToDouble(codes::norm).max().orElseThrow();
    if (members.length > LEAF_CODES) {
      IntPredicate isAbove = parting(members);
      int[] above = Arrays.stream(members).filter(isAbove).toArray();
      int[] below = Arrays.stream(members).filter(isAbove.negate()).toArray();
      if (above.length > 0 && below.length > 0) {
        return new Node(hull, largestNorm, new int[0], List.of(grow(below), grow(above)));
      }
    }
    return new Node(hull, largestNorm, members, List.of());
  }

  /// By place, or by size where the sizes vary more: one large box among small ones would stretch
  /// their hull, and so spoil their bound.
  private IntPredicate parting(int[] members) {
    Cut cut = Cut.through(codes, members);
    IntToDoubleFunction centre = code -> codes.centre(code, cut.feature());
    double meanNorm = Arrays.stream(members).mapToDouble(codes::norm).average().orElseThrow();
    return SIZE_WEIGHT * squaresAround(meanNorm, members, codes::norm)
            > squaresAround(cut.at(), members, centre)
        ? code -> codes.norm(code) > meanNorm
        : code -> centre.applyAsDouble(code) > cut.at();
  }

  private static double squaresAround(double mean, int[] members, IntToDoubleFunction value) {
    return Arrays.stream(members)
        .mapToDouble(value)
        .map(each -> (each - mean) * (each - mean))
        .sum();
  }

  private void search(Node node, double bound, Codes input, Ranking ranking) {
    if (bound + ROUNDING < ranking.least()) {
      return;
    }
    for (int code : node.members) {
      ranking.offer(code, codes.overlap(code, input, 0) / (choice + codes.norm(code)));
    }
    if (!node.halves.isEmpty()) {
      double below = bound(node.halves.get(0), input);
      double above = bound(node.halves.get(1), input);
      int first = below >= above ? 0 : 1;
      search(node.halves.get(first), Math.max(below, above), input, ranking);
      search(node.halves.get(1 - first), Math.min(below, above), input, ranking);
    }
  }

  private double bound(Node node, Codes input) {
    double distance = hulls.norm(node.hull) - hulls.overlap(node.hull, input, 0);
    return 1 - (choice + distance) / (choice + node.largestNorm);
  }
}
