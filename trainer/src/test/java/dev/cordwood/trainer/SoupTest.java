package dev.cordwood.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.metric.Evaluation;
import dev.cordwood.trainer.metric.Metrics;
import dev.cordwood.trainer.soup.Soup;
import dev.cordwood.trainer.soup.Soups;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SoupTest {
  private static final Soups<Map<String, double[]>> WEIGHTS = Soups.ofWeights();

  @Test
  void weightsAreAveragedByName() {
    List<Map<String, double[]>> models = List.of(model(1, 2), model(3, 4));
    assertThat(WEIGHTS.uniform(models).model().get("w")).containsExactly(2, 3);
    assertThat(WEIGHTS.weighted(models, 6, 2).model().get("w")).containsExactly(1.5, 2.5);
    assertThatThrownBy(() -> WEIGHTS.uniform(List.of(model(1), Map.of("v", new double[1]))))
        .hasMessageContaining("'w'")
        .hasMessageContaining("missing");
    assertThatThrownBy(() -> WEIGHTS.uniform(List.of(model(1), model(1, 2))))
        .hasMessageContaining("1 values in one model and 2");
    assertThatThrownBy(() -> WEIGHTS.uniform(List.of())).hasMessageContaining("number of models");
    assertThatThrownBy(() -> WEIGHTS.weighted(models, 0, 0))
        .hasMessageContaining("sum of the models' weights");
  }

  @Test
  void greedyJudgesEachSoupRatherThanItsParts() {
    // Alone, -2 is worse than 1.5, but it balances the best model.
    Soup<Map<String, double[]>> soup =
        WEIGHTS.greedy(
            List.of(model(9), model(-2), model(1), model(1.5)),
            each -> -Math.abs(each.get("w")[0]));
    assertThat(soup.shares()).containsExactly(0.0, 1.0 / 3, 1.0 / 3, 1.0 / 3);
    assertThat(soup.model().get("w")[0]).isCloseTo(0.5 / 3, within(1e-15));
    assertThat(soup.modelCount()).isEqualTo(3);
  }

  @Test
  void forestsMergeIntoOneWithTheirMeanMargins() {
    Samples rows = new Samples(800, 1);
    Samples unseen = new Samples(2000, 2);
    GbdtTrainer.Builder noisy = Samples.trainer(20).learningRate(0.4).rowShare(0.5);
    try (Forest one = noisy.seed(1).build().train(rows.numbers());
        Forest two = noisy.seed(2).build().train(rows.numbers());
        Forest bad = noisy.build().train(rows.with(y -> -y));
        Forest classifier = noisy.loss(Loss.logistic()).build().train(rows.twoClasses());
        Forest mix = Soups.ofForests().weighted(List.of(one, two), 3, 1).model()) {
      float[] expected = unseen.score(one, Output.MARGIN);
      float[] others = unseen.score(two, Output.MARGIN);
      IntStream.range(0, expected.length)
          .forEach(row -> expected[row] = (3 * expected[row] + others[row]) / 4);
      assertThat(unseen.score(mix, Output.MARGIN)).containsExactly(expected, within(1e-5f));
      Soup<Forest> greedy =
          Soups.ofForests()
              .greedy(
                  List.of(bad, one, two),
                  forest -> -Evaluation.of(forest, unseen.numbers()).measure(Metrics.rmse()));
      greedy.model().close();
      assertThat(greedy.shares()).containsExactly(0.0, 0.5, 0.5);
      assertThatThrownBy(() -> Soups.ofForests().uniform(List.of(one, classifier)))
          .hasMessageContaining("different meanings");
    }
  }

  @Test
  void aFirstForestWithoutNamesDoesNotHideThatTheOthersDisagree() {
    Dataset rows = Dataset.of(new float[] {0, 1, 1, 0}, 2, new float[] {0, 1});
    GbdtTrainer trainer = GbdtTrainer.builder().loss(Loss.logistic()).rounds(1).build();
    Function<List<String>, Schema> ofClasses = Schema.of(2)::withClasses;
    Function<List<String>, Schema> ofFeatures = Schema::of;
    for (Function<List<String>, Schema> naming : List.of(ofClasses, ofFeatures)) {
      try (Forest plain = trainer.train(rows);
          Forest one = trainer.train(rows.withSchema(naming.apply(List.of("a", "b"))));
          Forest two = trainer.train(rows.withSchema(naming.apply(List.of("b", "a"))))) {
        Soups.ofForests().uniform(List.of(plain, one)).model().close();
        assertThatThrownBy(() -> Soups.ofForests().uniform(List.of(plain, one, two)))
            .hasMessageContaining("have different");
      }
    }
  }

  private static Map<String, double[]> model(double... values) {
    return Map.of("w", values);
  }
}
