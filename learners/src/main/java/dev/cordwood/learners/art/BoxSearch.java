package dev.cordwood.learners.art;

/// The search of the methods in which single boxes compete: all but DDVFA.
final class BoxSearch implements CategorySearch {
  private final Categories categories;
  private final ArtSettings settings;
  private final CandidateScores scores = new CandidateScores();

  BoxSearch(Categories categories, ArtSettings settings) {
    this.categories = categories;
    this.settings = settings;
  }

  @Override
  public int learn(double[] code, int label, double weight) {
    scores.measure(settings, categories.boxes, code, 0);
    int winner;
    if (settings.method() == ArtMethod.DVFA) {
      winner = nearEnough(label);
    } else {
      winner =
          settings.method().needsClasses()
              ? trackMatch(label)
              : scores.winner(settings.vigilance());
    }
    if (winner == Art.NONE || !admits(winner, label)) {
      return categories.addCluster(label, code, weight);
    }
    return scores.reaches(winner, settings.vigilance())
        ? categories.update(winner, code, weight)
        : categories.addTo(categories.clusterOf(winner), code, weight);
  }

  @Override
  public int find(double[] code, double excess, boolean fallBack) {
    scores.measure(settings, categories.boxes, code, excess);
    int winner = scores.winner(settings.vigilance());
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
    return scores.winner(settings.lowerVigilance());
  }

  /// The vigilance only rises, so no box that was passed over can win later.
  private int trackMatch(int label) {
    int winner = scores.winner(settings.vigilance());
    while (winner != Art.NONE && !admits(winner, label)) {
      winner = scores.winner(scores.above(winner, settings.matchTracking()));
    }
    return winner;
  }

  private boolean admits(int category, int label) {
    return categories.admits(categories.clusterOf(category), label);
  }
}
