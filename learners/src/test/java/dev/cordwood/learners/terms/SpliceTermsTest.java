package dev.cordwood.learners.terms;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.learners.fitting.Datasets;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.learners.svm.FourierSvmTrainer;
import dev.cordwood.testkit.PublicTable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// A sequence of 60 bases is a text of words such as `G30`, with a splice site or none in its
/// middle.
class SpliceTermsTest {
  private static final int LABEL = 180;

  @Test
  void chiSquaredFindsTheSpliceSignals() throws IOException {
    PublicTable table = PublicTable.read("dna_splice.csv");
    TermSelection telling = select(table, TermRanking.CHI_SQUARED);
    // Introns start with GT and end with AG.
    assertThat(telling.schema().featureNames()).contains("G31 T32", "A29 G30");
    assertThat(accuracy(table, telling)).isGreaterThan(0.9);
    assertThat(accuracy(table, select(table, TermRanking.IDF))).isLessThan(0.7);
  }

  private static TermSelection select(PublicTable table, TermRanking ranking) {
    PublicTable training = table.training();
    return TermSelector.builder()
        .tokens(Tokens.SPACED)
        .ngrams(1, 3)
        .maxTerms(20)
        .ranking(ranking)
        .build()
        .select(texts(training), training.column(LABEL));
  }

  private static double accuracy(PublicTable table, TermSelection selection) {
    PublicTable training = table.training();
    FourierSvm svm =
        FourierSvmTrainer.builder()
            .build()
            .train(Datasets.dataset(rows(training, selection), training.classes(LABEL)));
    double[][] rows = rows(table.holdout(), selection);
    double[] classes = table.holdout().classes(LABEL);
    return IntStream.range(0, rows.length)
            .filter(row -> svm.predict(rows[row]) == classes[row])
            .count()
        / (double) rows.length;
  }

  private static double[][] rows(PublicTable table, TermSelection selection) {
    double[] all = selection.transform(texts(table)).toRows();
    int width = selection.terms().size();
    return IntStream.range(0, all.length / width)
        .mapToObj(row -> Arrays.copyOfRange(all, row * width, (row + 1) * width))
        .toArray(double[][]::new);
  }

  /// Three cells make a base: a 1 in the first is A, in the second C, in the third G, and none is
  /// T.
  private static List<String> texts(PublicTable table) {
    return table.rows().stream()
        .map(
            row ->
                IntStream.range(0, 60)
                    .mapToObj(
                        at ->
                            "TACG".charAt(1 + row.subList(3 * at, 3 * at + 3).indexOf("1"))
                                + Integer.toString(at + 1))
                    .collect(joining(" ")))
        .toList();
  }
}
