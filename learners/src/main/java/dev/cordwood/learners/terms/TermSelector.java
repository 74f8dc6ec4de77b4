package dev.cordwood.learners.terms;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Chooses terms: those in neither too few nor too many documents, and of these the best by a
/// [TermRanking]. A selector is immutable settings. Equal scores go by the terms' text.
///
/// ```java
/// TermSelection selection = TermSelector.builder().ngrams(1, 2).build().select(texts, labels);
/// TermCounts features = selection.transform(texts);
/// ```
///
/// Its methods throw [DataException] when there are no documents, when the labels are not one for
/// each document or all the same, and when no term is left.
public final class TermSelector {
  private final double minDocumentShare;
  private final double maxDocumentShare;
  private final int maxTerms;
  private final Ngrams ngrams;
  private final @Nullable TermRanking ranking;
  private final TagPreferences preferences;

  private TermSelector(Builder builder) {
    this.minDocumentShare = builder.minDocumentShare;
    this.maxDocumentShare = builder.maxDocumentShare;
    this.maxTerms = builder.maxTerms;
    this.ngrams = builder.ngrams;
    this.ranking = builder.ranking;
    this.preferences = new TagPreferences(Map.copyOf(builder.factors));
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Chooses among the n-grams of some texts that have no classes.
  public TermSelection select(List<String> texts) {
    return select(count(texts));
  }

  /// Chooses among the n-grams of some texts, each with the name of its class.
  public TermSelection select(List<String> texts, List<String> labels) {
    return select(count(texts), labels);
  }

  /// Chooses among terms that are counted already, in documents that have no classes.
  ///
  /// @throws IllegalArgumentException if the ranking needs classes
  public TermSelection select(TermCounts counts) {
    TermRanking chosen = Objects.requireNonNullElse(ranking, TermRanking.DOCUMENT_FREQUENCY);
    if (chosen.needsClasses()) {
      throw new IllegalArgumentException("ranking by chi-squared needs the documents' classes");
    }
    List<Integer> all = documentsOf(counts).boxed().toList();
    return choose(counts, new TermStatistics(counts, List.of(all)), chosen, List.of());
  }

  /// Chooses among terms that are counted already, with the name of each document's class.
  public TermSelection select(TermCounts counts, List<String> labels) {
    if (labels.size() != counts.documentCount()) {
      throw new DataException(
          "there are " + labels.size() + " labels for " + counts.documentCount() + " documents");
    }
    Map<String, List<Integer>> classes =
        documentsOf(counts)
            .boxed()
            .collect(groupingBy(List.copyOf(labels)::get, TreeMap::new, toList()));
    if (classes.size() == 1) {
      throw new DataException("all documents are of one class, so no term tells them apart");
    }
    return choose(
        counts,
        new TermStatistics(counts, classes.values()),
        Objects.requireNonNullElse(ranking, TermRanking.BLEND),
        List.copyOf(classes.keySet()));
  }

  private static IntStream documentsOf(TermCounts counts) {
    if (counts.documentCount() == 0) {
      throw new DataException("there are no documents");
    }
    return IntStream.range(0, counts.documentCount());
  }

  private TermCounts count(List<String> texts) {
    if (!preferences.factors().isEmpty() && ngrams.tokens() != Tokens.SPACED) {
      throw new IllegalArgumentException(
          "only spaced tokens keep their tags, so choose those to prefer a tag");
    }
    Map<String, Integer> columns = new LinkedHashMap<>();
    CountsBuilder counts = new CountsBuilder();
    for (String text : texts) {
      ngrams.forEachIn(
          text, term -> counts.add(columns.computeIfAbsent(term, key -> columns.size()), 1));
      counts.endDocument();
    }
    return counts.build(List.copyOf(columns.keySet()));
  }

  private TermSelection choose(
      TermCounts counts, TermStatistics statistics, TermRanking chosen, List<String> classNames) {
    List<String> texts = counts.terms();
    List<Term> best =
        IntStream.range(0, texts.size())
            .filter(
                column -> statistics.frequency(column) > 0 && isInRange(statistics.share(column)))
            .mapToObj(column -> measure(texts.get(column), column, statistics, chosen))
            .sorted(Comparator.comparingDouble(Term::score).reversed().thenComparing(Term::text))
            .limit(maxTerms)
            .toList();
    if (texts.isEmpty()) {
      throw new DataException("the documents have no terms");
    }
    if (best.isEmpty()) {
      throw new DataException(
          "none of the %d terms is in a share of %s to %s of the %d documents; widen those limits"
              .formatted(texts.size(), minDocumentShare, maxDocumentShare, counts.documentCount()));
    }
    return new TermSelection(ngrams, best, texts.size(), classNames);
  }

  private boolean isInRange(double share) {
    return share >= minDocumentShare && share <= maxDocumentShare;
  }

  private Term measure(String text, int column, TermStatistics statistics, TermRanking chosen) {
    double share = statistics.share(column);
    double idf = statistics.idf(column);
    double chiSquared = statistics.chiSquared(column);
    double score = preferences.apply(text, chosen.score(share, idf, chiSquared));
    return new Term(text, column, statistics.frequency(column), share, idf, chiSquared, score);
  }

  /// The settings of a [TermSelector]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private final Map<String, Double> factors = new HashMap<>();
    private double minDocumentShare = 0.01;
    private double maxDocumentShare = 0.95;
    private int maxTerms = 1000;
    private Ngrams ngrams = new Ngrams(Tokens.WORDS, 1, 1);
    private @Nullable TermRanking ranking;

    private Builder() {}

    /// Leaves out the terms that are in a smaller share of the documents. Default: 0.01.
    public Builder minDocumentShare(double share) {
      this.minDocumentShare = Checks.notNegative("the lowest share of documents", share);
      return this;
    }

    /// Leaves out the terms that are in a larger share of the documents. Default: 0.95.
    public Builder maxDocumentShare(double share) {
      this.maxDocumentShare = Checks.share("the highest share of documents", share);
      return this;
    }

    /// The most terms to keep. Default: 1,000.
    public Builder maxTerms(int maxTerms) {
      this.maxTerms = Checks.atLeast("the number of terms", maxTerms, 1);
      return this;
    }

    /// How texts are cut. Default: [Tokens#WORDS].
    public Builder tokens(Tokens tokens) {
      this.ngrams = new Ngrams(tokens, ngrams.shortest(), ngrams.longest());
      return this;
    }

    /// A text's terms are its runs of this many tokens, up to 32. Default: 1 and 1.
    public Builder ngrams(int shortest, int longest) {
      this.ngrams = new Ngrams(ngrams.tokens(), shortest, longest);
      return this;
    }

    /// Default: [TermRanking#BLEND] with classes, and [TermRanking#DOCUMENT_FREQUENCY] without.
    public Builder ranking(TermRanking ranking) {
      this.ranking = ranking;
      return this;
    }

    /// Multiplies the scores of the terms that have a tag, such as a part of speech or a role in
    /// the syntax. Tags follow their word after slashes, as in `dog/NOUN/nsubj`, so texts need
    /// [Tokens#SPACED]. An n-gram gets the mean factor of its tokens.
    public Builder prefer(String tag, double factor) {
      if (!tag.matches("[^/\\s]+")) {
        throw new IllegalArgumentException("a tag has no slash and no space, and is not empty");
      }
      factors.put(tag, Checks.positive("a tag's factor", factor));
      return this;
    }

    /// A selector with the settings so far.
    ///
    /// @throws IllegalArgumentException if the lowest share of documents is above the highest
    public TermSelector build() {
      if (minDocumentShare > maxDocumentShare) {
        throw new IllegalArgumentException(
            "the lowest share of documents, %s, is above the highest, %s"
                .formatted(minDocumentShare, maxDocumentShare));
      }
      return new TermSelector(this);
    }
  }
}
