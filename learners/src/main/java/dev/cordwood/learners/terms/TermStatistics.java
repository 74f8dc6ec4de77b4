package dev.cordwood.learners.terms;

import java.util.Collection;
import java.util.List;

/// Each term's document frequency and chi-squared, in time and memory that grow with the entries
/// only.
///
/// For a term in `n` of `N` documents, and in `nₖ` of the `Nₖ` of class `k`, Pearson's sum over
/// both rows of the table is `N² / (n(N - n)) · (Σ nₖ²/Nₖ - n²/N)`.
final class TermStatistics {
  private final int documentCount;
  private final int[] frequencies;

  /// `Σ nₖ²/Nₖ` for each term.
  private final double[] classSquares;

  private final boolean hasClasses;

  /// `classes` has the documents of each class, each document once.
  TermStatistics(TermCounts counts, Collection<List<Integer>> classes) {
    this.documentCount = counts.documentCount();
    this.frequencies = new int[counts.terms().size()];
    this.classSquares = new double[frequencies.length];
    this.hasClasses = classes.size() > 1;
    int[] inClass = new int[frequencies.length];
    for (List<Integer> members : classes) {
      members.forEach(
          document -> counts.forEachIn(document, (column, unused) -> inClass[column]++));
      TermCounts.EntrySink collect =
          (column, unused) -> {
            frequencies[column] += inClass[column];
            classSquares[column] += (double) inClass[column] * inClass[column] / members.size();
            inClass[column] = 0;
          };
      members.forEach(document -> counts.forEachIn(document, collect));
    }
  }

  int frequency(int column) {
    return frequencies[column];
  }

  double share(int column) {
    return (double) frequencies[column] / documentCount;
  }

  double idf(int column) {
    return StrictMath.log(documentCount / (1.0 + frequencies[column]));
  }

  /// A term that is in all documents tells nothing.
  double chiSquared(int column) {
    double all = documentCount;
    double with = frequencies[column];
    if (!hasClasses || with == all) {
      return 0;
    }
    return Math.max(0, all * (all * classSquares[column] - with * with) / (with * (all - with)));
  }
}
