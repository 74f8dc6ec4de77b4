package dev.cordwood.cli.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TermsCommandTest {
  private static final String REVIEWS =
      "review,liked\n\"Good, good film\",yes\ngood plot,yes\nbad film,no\nbad plot,no\n";

  @TempDir Path folder;

  @Test
  void listsTheTermsAsCsvOrJson() {
    assertThat(terms(REVIEWS, "--target=liked", "--ranking=chi-squared", "--max-terms=3").lines())
        .containsExactly(
            "term,documents,idf,chi_squared,score",
            "bad,2,0.2876821,4,4",
            "good,2,0.2876821,4,4",
            "film,2,0.2876821,0,0");
    assertThat(terms(REVIEWS, "--ngrams=2", "--max-terms=1", "--json").lines())
        .containsExactly(
            "{\"candidates\":5,\"classes\":[],\"terms\":[{\"term\":\"bad film\",\"documents\":1,\"idf\":0.6931471805599453,\"chiSquared\":0.0,\"score\":0.25}]}");
  }

  @Test
  void aSavedSelectionGivesNewRowsTheSameColumnsAndClasses() {
    Path saved = folder.resolve("terms");
    Path counts = folder.resolve("counts.svm");
    Run chosen =
        terms(REVIEWS, "--target=liked", "--max-terms=2", "--save", saved, "--libsvm", counts);
    assertThat(counts).hasContent("1 1:2\n1 1:1\n0 0:1 1:0\n0 0:1 1:0\n");
    Path list = folder.resolve("list.csv");
    assertThat(Run.of("terms", "--model", saved, "-o", list).lines()).isEmpty();
    assertThat(list).hasContent(chosen.out());
    assertThat(Run.of("terms", "--model", saved).lines()).isEqualTo(chosen.lines());
    Run fresh =
        terms(
            "liked,review\nyes,so GOOD\nyes,dull\n",
            "--target=liked",
            "--model",
            saved,
            "--libsvm=-");
    assertThat(fresh.lines()).containsExactly("1 1:1", "1 1:0");
    terms("liked,review\nmaybe,good\n", "--target=liked", "--model", saved, "--libsvm=-")
        .assertFailed(1, "none of the classes");

    for (String learner : new String[] {"--learner=fourier-svm", "--min-leaf-rows=1"}) {
      Path model = folder.resolve("model");
      Run.of("train", counts, "--target=label", learner, "-q", "-o", model).lines();
      assertThat(Run.of("score", model, counts, "--output=label").lines())
          .containsExactly("label", "1", "1", "0", "0");
      String noTerms = terms("id,review\n1,dull\n", "--model", saved, "--libsvm=-").out();
      assertThat(Run.withInput(noTerms, "score", model, "-").lines()).hasSize(2);
    }
  }

  @Test
  void anAmountIsSplitAtItsMeanAndKeptAsTheLabel() {
    String rows = "review,price\nfine wine,9.5\nfine beer,8\nplain wine,1.5\nplain beer,2\n";
    assertThat(terms(rows, "--target=price", "--max-terms=2", "--libsvm=-").lines())
        .containsExactly("9.5 0:1 1:0", "8 0:1 1:0", "1.5 1:1", "2 1:1");
  }

  @Test
  void prefersTaggedTerms() {
    String rows = "id,review\n1,a/DET dog/NOUN\n2,a/DET\n3,so/ADV\n";
    assertThat(terms(rows, "--prefer=NOUN=3", "--max-terms=1").lines().get(1))
        .startsWith("dog/NOUN,");
    terms(rows, "--prefer=NOUN=3", "--tokens=words").assertFailed(2, "--tokens spaced");
  }

  @Test
  void refusesWrongCallsAndBadRows() {
    terms(REVIEWS, "--ranking=blend").assertFailed(2, "needs --target");
    terms(REVIEWS, "--ngrams=2-1").assertFailed(2, "longest n-gram");
    terms(REVIEWS, "--target=review").assertFailed(2, "--text");
    terms(REVIEWS, "--model=old", "--max-terms=1")
        .assertFailed(2, "--max-terms does not go with --model");
    terms(REVIEWS, "--json", "--libsvm=-").assertFailed(2, "standard output");
    Run.withInput(REVIEWS, "terms", "-").assertFailed(2, "--text");
    terms(REVIEWS, "--min-document-share=0.9")
        .assertFailed(1, "standard input: none of the 4 terms");
    terms(REVIEWS + "fine,\n", "--target=liked").assertFailed(1, "data row 5", "target is missing");
  }

  private static Run terms(String rows, Object... more) {
    return Run.withInput(
        rows, Stream.concat(Stream.of("terms", "-", "--text=review"), Stream.of(more)).toArray());
  }
}
