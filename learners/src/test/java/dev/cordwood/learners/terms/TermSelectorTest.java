package dev.cordwood.learners.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TermSelectorTest {
  private static final List<String> TEXTS =
      List.of(
          "The film is good, good!", "the plot is good", "The film is not good", "the film: bad");
  private static final List<String> LABELS = List.of("yes", "yes", "no", "no");

  @Test
  void aColumnHasThePublishedDocumentFrequency() {
    // The column (1, 0, 2, 0, 1), with one of its zeros written out.
    TermCounts counts =
        TermCounts.sparse(
            List.of("unused", "term"),
            new int[] {0, 1, 2, 3, 3, 4},
            new int[] {1, 1, 1, 1},
            new double[] {1, 0, 2, 1});
    assertThat(all().build().select(counts).terms())
        .containsExactly(new Term("term", 1, 3, 0.6, StrictMath.log(5.0 / 4), 0, 0.6));
  }

  @Test
  void chiSquaredIsPearsonsSumOverTheWholeTable() {
    SplittableRandom random = new SplittableRandom(5);
    double[][] table = new double[2][4];
    List<String> texts = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int document = 0; document < 500; document++) {
      int label = random.nextInt(1 + random.nextInt(4));
      int count = random.nextInt(2 + label);
      table[Math.min(count, 1)][label]++;
      texts.add("word ".repeat(count));
      labels.add("class " + label);
    }
    double expected = 0;
    for (double[] row : table) {
      for (int label = 0; label < 4; label++) {
        double mean =
            (row[0] + row[1] + row[2] + row[3]) * (table[0][label] + table[1][label]) / 500;
        expected += (row[label] - mean) * (row[label] - mean) / mean;
      }
    }
    Term term = all().build().select(texts, labels).terms().getFirst();
    assertThat(term.chiSquared()).isCloseTo(expected, within(1e-10));
    assertThat(term.score()).isCloseTo(0.6 * term.idf() + 0.4 * expected, within(1e-10));
  }

  @Test
  void eachRankingHasItsOrderAndTiesGoByText() {
    assertThat(texts(all().build().select(TEXTS)))
        .containsExactly("the", "film", "good", "is", "bad", "not", "plot");
    assertThat(texts(all().ranking(TermRanking.IDF).build().select(TEXTS)))
        .containsExactly("bad", "not", "plot", "film", "good", "is", "the");
    TermSelection byClass =
        all().ranking(TermRanking.CHI_SQUARED).build().select(TEXTS, List.of("a", "b", "a", "a"));
    assertThat(texts(byClass)).startsWith("film", "plot").endsWith("the");
    assertThat(byClass.terms().getFirst().chiSquared()).isCloseTo(4, within(1e-14));
    assertThat(byClass.terms().getLast().chiSquared()).isZero();
  }

  @Test
  void bothLimitsOnTheShareAreIncluded() {
    TermSelection selection =
        all().minDocumentShare(0.75).maxDocumentShare(0.75).maxTerms(2).build().select(TEXTS);
    assertThat(texts(selection)).containsExactly("film", "good");
    assertThat(selection.candidateCount()).isEqualTo(7);
    assertThat(texts(TermSelector.builder().build().select(TEXTS))).doesNotContain("the");
  }

  @Test
  void ngramsFindWhatSingleWordsMiss() {
    TermSelection selection = all().ngrams(1, 2).maxTerms(1).build().select(TEXTS, LABELS);
    assertThat(texts(selection)).containsExactly("is good");
    assertThat(selection.transform(List.of("IS GOOD is good", "", "good is")).toRows())
        .containsExactly(2, 0, 0);
    assertThat(
            texts(all().tokens(Tokens.CHARACTERS).ngrams(2, 3).build().select(List.of("AC G😀"))))
        .containsExactly("AC", "ACG", "CG", "CG😀", "G😀");
    assertThat(texts(all().build().select(List.of("Cafe\u0301\u00a0CAF\u00c9"))))
        .containsExactly("caf\u00e9");
  }

  @Test
  void taggedTermsArePreferred() {
    List<String> tagged = List.of("a/DET dog/NOUN/nsubj", "a/DET cat/NOUN", "NOUN");
    TermSelection selection =
        all()
            .tokens(Tokens.SPACED)
            .ngrams(1, 2)
            .prefer("NOUN", 4)
            .prefer("nsubj", 1.5)
            .build()
            .select(tagged);
    assertThat(texts(selection))
        .containsExactly(
            "dog/NOUN/nsubj",
            "cat/NOUN",
            "a/DET dog/NOUN/nsubj",
            "a/DET cat/NOUN",
            "a/DET",
            "NOUN");
    assertThat(selection.terms().stream().mapToDouble(term -> 3 * term.score()).toArray())
        .containsExactly(new double[] {6, 4, 3.5, 2.5, 2, 1}, within(1e-14));
    // Both have an IDF below 0.
    assertThat(
            texts(
                all()
                    .tokens(Tokens.SPACED)
                    .ranking(TermRanking.IDF)
                    .prefer("X", 2)
                    .build()
                    .select(List.of("a b/X"))))
        .containsExactly("b/X", "a");
    assertThatThrownBy(() -> all().prefer("NOUN", 2).build().select(tagged))
        .hasMessageContaining("spaced");
  }

  @Test
  void countsAreMatchedByTheirTerms() {
    TermSelection selection = all().maxTerms(3).build().select(TEXTS);
    TermCounts other =
        TermCounts.sparse(
            List.of("good", "new", "the"),
            new int[] {0, 3},
            new int[] {0, 1, 2},
            new double[] {0.5, 9, 2});
    assertThat(selection.transform(other).terms()).containsExactly("the", "film", "good");
    assertThat(selection.transform(other).toRows()).containsExactly(2, 0, 0.5);
  }

  @Test
  void aTableFarTooLargeToBeDenseIsFine() {
    int size = 60_000;
    List<String> names = IntStream.range(0, size).mapToObj(Integer::toString).toList();
    TermCounts diagonal =
        TermCounts.sparse(
            names,
            IntStream.rangeClosed(0, size).toArray(),
            IntStream.range(0, size).toArray(),
            IntStream.range(0, size).mapToDouble(i -> 1).toArray());
    List<String> labels =
        names.stream().map(name -> name.equals("777") ? "rare" : "usual").toList();
    Term best = all().build().select(diagonal, labels).terms().getFirst();
    assertThat(best.column()).isEqualTo(777);
    assertThat(best.chiSquared()).isCloseTo(size, within(1e-6));
    assertThatThrownBy(diagonal::toRows).hasMessageContaining("do not fit");
  }

  @Test
  void savesAndLoads(@TempDir Path folder) {
    TermSelection selection = all().ngrams(1, 2).build().select(TEXTS, LABELS);
    selection.save(folder.resolve("terms"));
    TermSelection loaded = TermSelection.load(folder.resolve("terms"));
    assertThat(loaded.terms()).isEqualTo(selection.terms());
    assertThat(loaded.schema().classNames()).containsExactly("no", "yes");
    assertThat(loaded.transform(TEXTS).toRows())
        .containsExactly(selection.transform(TEXTS).toRows());
  }

  @Test
  void readsVersionOne() {
    TermSelection selection =
        TermSelection.fromBytes(
            Base64.getMimeDecoder()
                .decode(
"""
iUNXTA0KGgoOAAAAdGVybS1zZWxlY3Rpb24BAAAABQAAAFdPUkRTAgAAAAIAAAABAAAAAwAAAGEgYgAA
AAABAAAAAAAAAAAA4D8AAAAAAAAAAAAAAAAAAABAmpmZmZmZ6T8BAAAAAgAAAAIAAABubwMAAAB5ZXN8
2AlF
"""));
    assertThat(selection.terms()).containsExactly(new Term("a b", 0, 1, 0.5, 0, 2, 0.8));
    assertThat(selection.transform(List.of("A, b")).toRows()).containsExactly(1);
  }

  @Test
  void refusesBadInput() {
    TermSelector selector = all().build();
    assertThatThrownBy(() -> selector.select(List.of()))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("no documents");
    assertThatThrownBy(() -> selector.select(List.of("?!"))).hasMessageContaining("no terms");
    assertThatThrownBy(() -> selector.select(TEXTS, List.of("a")))
        .hasMessageContaining("1 labels for 4");
    assertThatThrownBy(() -> selector.select(TEXTS, List.of("a", "a", "a", "a")))
        .hasMessageContaining("one class");
    assertThatThrownBy(() -> all().maxDocumentShare(0.1).build().select(TEXTS))
        .hasMessageContaining("none of the 7 terms");
    assertThatThrownBy(() -> all().ranking(TermRanking.BLEND).build().select(TEXTS))
        .hasMessageContaining("classes");
    assertThatThrownBy(() -> all().minDocumentShare(2).build())
        .hasMessageContaining("above the highest");
    assertThatThrownBy(() -> all().ngrams(2, 1)).hasMessageContaining("longest");
    assertSparseRefused(new int[] {0, 1}, new int[] {0, 1}, 1, "row starts");
    assertSparseRefused(new int[] {0, 3, 2}, new int[] {0, 1}, 1, "from 0 to 3");
    assertSparseRefused(new int[] {0, 2}, new int[] {1, 1}, 1, "must rise");
    assertSparseRefused(new int[] {0, 1, 2}, new int[] {0, 2}, 1, "document 2: column 2");
    assertSparseRefused(new int[] {0, 2}, new int[] {0, 1}, Double.NaN, "NaN");
    assertSparseRefused(new int[] {0, 2}, new int[] {0, 1}, -1, "from 0 up");
  }

  private static void assertSparseRefused(int[] starts, int[] columns, double value, String words) {
    assertThatThrownBy(
            () -> TermCounts.sparse(List.of("a", "b"), starts, columns, new double[] {1, value}))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(words);
  }

  private static TermSelector.Builder all() {
    return TermSelector.builder().minDocumentShare(0).maxDocumentShare(1);
  }

  private static List<String> texts(TermSelection selection) {
    return selection.schema().featureNames();
  }
}
