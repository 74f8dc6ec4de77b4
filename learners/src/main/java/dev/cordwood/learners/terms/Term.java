package dev.cordwood.learners.terms;

/// A chosen term, with what was measured of it.
///
/// @param text the term
/// @param column its column in the [TermCounts] that it was chosen from; of texts, its place among
///   all their terms in the order in which they first occur
/// @param documentCount `n`, the number of documents that have it
/// @param documentShare `n / N`, for `N` documents
/// @param idf its inverse document frequency, `ln(N / (1 + n))`
/// @param chiSquared Pearson's statistic for the table of its presence against the classes, or 0
///   without classes
/// @param score what it was ranked by
public record Term(
    String text,
    int column,
    int documentCount,
    double documentShare,
    double idf,
    double chiSquared,
    double score) {}
