package dev.cordwood.learners.fedart;

import dev.cordwood.engine.model.Link;

/// Lets the most active codes of a merged model vote on a row's class.
///
/// Match tracking gives each noisy row a small box, and a small box beats the large one around it.
/// A merged model has those of all clients, so its single winner is no better than one client's.
final class Vote {
  private Vote() {}

  /// As with nearest neighbours, the voters grow with the root of the codes. Among few codes, the
  /// runners-up are far away and say nothing about the row.
  static int voterCount(int codeCount, int limit) {
    return Math.clamp((int) Math.sqrt(codeCount) / 2, 1, limit);
  }

  /// All but the last of a ranking vote. Each counts by the square of its lead over that last one,
  /// after Dudani's rule, and by the root of its support, after ARTMAP-IC's instance counting.
  static int winner(Codes codes, CodeTree.Ranking ranking, int classCount) {
    int last = ranking.codes.length - 1;
    double[] votes = new double[classCount];
    for (int place = 0; place < last; place++) {
      int code = ranking.codes[place];
      double lead = ranking.activations[place] - ranking.activations[last];
      votes[codes.classOf(code)] += lead * lead * Math.sqrt(1.0 + (double) codes.support(code));
    }
    int winner = Link.argmax(votes);
    return votes[winner] > 0 ? winner : codes.classOf(ranking.codes[0]);
  }
}
