package dev.cordwood.cli.prepare;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.learners.terms.TermRanking;
import dev.cordwood.learners.terms.TermSelector;
import dev.cordwood.learners.terms.Tokens;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// The options that are settings of the term selector. Those not given keep its own defaults.
@HelpSection("Choosing terms")
final class TermOptions {
  @Option(
      names = "--tokens",
      paramLabel = "KIND",
      description = "words (the default), spaced or characters. With --prefer: spaced.")
  private @Nullable Tokens tokens;

  @Option(
      names = "--ngrams",
      paramLabel = "N[-M]",
      description = "The tokens in a term, such as 3 or 1-2. Default: 1.")
  private String ngrams = "1";

  @Option(
      names = "--min-document-share",
      paramLabel = "X",
      description = "Leave out rarer terms. Default: 0.01.")
  private @Nullable Double minDocumentShare;

  @Option(
      names = "--max-document-share",
      paramLabel = "X",
      description = "Leave out more common terms. Default: 0.95.")
  private @Nullable Double maxDocumentShare;

  @Option(names = "--max-terms", paramLabel = "N", description = "Default: 1000.")
  private @Nullable Integer maxTerms;

  @Option(
      names = "--ranking",
      paramLabel = "RANKING",
      description =
          "document-frequency, idf, chi-squared or blend. Default: blend with --target, else the first.")
  private @Nullable TermRanking ranking;

  @Option(
      names = "--prefer",
      paramLabel = "TAG=FACTOR",
      split = ",",
      description = "Multiply the scores of terms that are written as word/TAG.")
  private Map<String, Double> preferred = Map.of();

  TermSelector selector(boolean hasTarget) {
    if (!ngrams.matches("\\d{1,4}(-\\d{1,4})?")) {
      throw Failure.wrongCall(
          "--ngrams takes a number or a range such as 1-2, not '" + ngrams + "'");
    }
    if (!preferred.isEmpty() && tokens != null && tokens != Tokens.SPACED) {
      throw Failure.wrongCall("--prefer needs --tokens spaced, as other tokens lose their tags");
    }
    if (!hasTarget && (ranking == TermRanking.CHI_SQUARED || ranking == TermRanking.BLEND)) {
      throw Failure.wrongCall("--ranking " + Choices.nameOf(ranking) + " needs --target");
    }
    String[] ends = ngrams.split("-", -1);
    return Failure.checkingOptions(
        () -> {
          TermSelector.Builder builder =
              TermSelector.builder()
                  .ngrams(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]));
          ifGiven(preferred.isEmpty() ? tokens : Tokens.SPACED, builder::tokens);
          ifGiven(minDocumentShare, builder::minDocumentShare);
          ifGiven(maxDocumentShare, builder::maxDocumentShare);
          ifGiven(maxTerms, builder::maxTerms);
          ifGiven(ranking, builder::ranking);
          preferred.forEach(builder::prefer);
          return builder.build();
        });
  }
}
