package dev.cordwood.learners.terms;

import java.util.Arrays;
import java.util.Map;

/// Raises the scores of terms whose tokens have certain tags, as `dog/NOUN/nsubj` has two.
record TagPreferences(Map<String, Double> factors) {
  /// A token's factor is the product of its tags', and an n-gram's is the mean of its tokens'.
  double apply(String term, double score) {
    if (factors.isEmpty()) {
      return score;
    }
    double factor =
        Arrays.stream(term.split(" ", -1)).mapToDouble(this::factorOf).average().orElseThrow();
    // The IDF of a term that is in every document is below 0.
    return score < 0 ? score / factor : score * factor;
  }

  private double factorOf(String token) {
    return Arrays.stream(token.split("/", -1))
        .skip(1)
        .mapToDouble(tag -> factors.getOrDefault(tag, 1.0))
        .reduce(1, (product, factor) -> product * factor);
  }
}
