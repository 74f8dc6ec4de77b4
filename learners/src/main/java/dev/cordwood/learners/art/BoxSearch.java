package dev.cordwood.learners.art;

/// The search of the methods in which single boxes compete: all but DDVFA.
final class BoxSearch implements Search {
  private final Categories categories;
  private final Tuning tuning;
  private final Scores scores = new Scores();

  BoxSearch(Categories categories, Tuning tuning) {
    this.categories = categories;
    this.tuning = tuning;
  }

  @Override
  public int learn(double[] code, int label, double weight) {
    scores.measure(tuning, categories.boxes, code, 0);
    int winner;
    if (tuning.method() == ArtMethod.DVFA) {
      winner = nearEnough(label);
    } else {
      winner =
          tuning.method().needsClasses() ? trackMatch(label) : scores.winner(tuning.vigilance());
    }
    if (winner == Art.NONE || !admits(winner, label)) {
      return categories.addCluster(label, code, weight);
    }
    return scores.reaches(winner, tuning.vigilance())
        ? categories.update(winner, code, weight)
        : categories.addTo(categories.clusterOf(winner), code, weight);
  }

  @Override
  public int find(double[] code, double excess, boolean fallBack) {
    scores.measure(tuning, categories.boxes, code, excess);
    int winner = scores.winner(tuning.vigilance());
    if (winner == Art.NONE && fallBack) {
      winner = scores.winner(0);
    }
    return winner == Art.NONE ? Art.NONE : categories.clusterOf(winner);
  }

  /// DVFA's search ends at the lower vigilance, or at any box of another class.
  private int nearEnough(int label) {
    for (int category = 0; label != Art.NONE && category < categories.count(); category++) {
      if (!admits(category, label)) {
        scores.pass(category);
      }
    }
    return scores.winner(tuning.lowerVigilance());
  }

  /// The vigilance only rises, so no box that was passed over can win later.
  private int trackMatch(int label) {
    int winner = scores.winner(tuning.vigilance());
    while (winner != Art.NONE && !admits(winner, label)) {
      winner = scores.winner(scores.above(winner, tuning.matchTracking()));
    }
    return winner;
  }

  private boolean admits(int category, int label) {
    return categories.admits(categories.clusterOf(category), label);
  }
}
