package dev.cordwood.trainer.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.trainer.metric.Metrics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// The parts of a search, on scores that no training made.
class SearchMethodTest {
  private static final Standings RMSE = new Standings(Metrics.rmse(), 4, 1000);

  @Test
  void theSamplerComesFarNearerToAMinimumThanRandomDraws() {
    double sampled = 0;
    double drawn = 0;
    for (int seed = 0; seed < 20; seed++) {
      List<double[]> points = new ArrayList<>(List.of(new double[5]));
      while (points.size() < 40) {
        points.add(new ParzenSampler(5, seed).propose(points).findFirst().orElseThrow());
        points.sort(Comparator.comparingDouble(SearchMethodTest::bowl));
      }
      assertThat(points).allMatch(point -> Arrays.stream(point).allMatch(x -> x >= 0 && x <= 1));
      sampled += bowl(points.getFirst());
      SplittableRandom random = new SplittableRandom(seed);
      drawn +=
          Stream.generate(() -> random.doubles(5).toArray())
              .limit(40)
              .mapToDouble(SearchMethodTest::bowl)
              .min()
              .orElseThrow();
    }
    assertThat(sampled).isLessThan(drawn / 2);
  }

  @Test
  void theWorseHalfIsDroppedWhenTheFoldsHaveDoubled() {
    List<Trial> earlier =
        List.of(
            trial(1, 1.0, 9.0, 1.0, 1.0),
            trial(2, 2.0, 9.0, 2.0, 2.0),
            trial(3, 3.0, 9.0, 3.0, 3.0));
    assertThat(RMSE.drops(List.of(2.5), earlier)).isTrue();
    assertThat(RMSE.drops(List.of(1.5), earlier)).isFalse();
    assertThat(RMSE.drops(List.of(1.5, 8.0), earlier)).as("a fold that is hard for all").isFalse();
    assertThat(RMSE.drops(List.of(9.0, 9.0, 9.0), earlier)).isFalse();
    assertThat(RMSE.drops(List.of(9.0), earlier.subList(0, 2))).as("too few rivals").isFalse();
    assertThat(new Standings(Metrics.rmse(), 4, 50).drops(List.of(9.0), earlier)).isFalse();
    assertThat(new Standings(Metrics.auc(), 4, 1000).drops(List.of(1.5), earlier)).isTrue();
  }

  @Test
  void theFirstTrialStaysUnlessAnotherLeadsByMoreThanNoise() {
    Trial first = trial(1, 5.0, 6.0, 7.0, 8.0);
    Trial lucky = trial(2, 3.0, 7.0, 8.0, 7.0);
    Trial steady = trial(2, 4.9, 5.8, 6.9, 7.9);
    assertThat(lucky.score()).isLessThan(steady.score());
    assertThat(RMSE.winner(List.of(first, lucky))).contains(first);
    assertThat(RMSE.winner(List.of(first, steady, trial(3, 1.0)))).contains(steady);
    assertThat(RMSE.winner(List.of(first, trial(2, 1.0, 1.0, 1.0, Double.NaN)))).contains(first);
  }

  @Test
  void allFoldsAreScoredAtTheRoundThatIsBestForTheirSum() {
    RoundSearch search = new RoundSearch(1, 1000, 0.1, score -> score);
    List<Integer> trained = new ArrayList<>();
    for (int best : new int[] {40, 20}) {
      search.startFold();
      int round = 0;
      while (!search.isFoldDone()) {
        search.add(Math.pow(++round - best, 2));
      }
      trained.add(round);
    }
    assertThat(trained).containsExactly(70, 60);
    assertThat(search.bestRounds()).isEqualTo(30);
    assertThat(search.scores()).containsExactly(100.0, 100.0);
  }

  @Test
  void aRangeKeepsToItsScale() {
    assertThat(SearchRange.parse("0.01..100:log").valueAt(0.5)).isEqualTo(1);
    assertThat(SearchRange.parse("0.5..1").valueAt(1 / 3.0)).isEqualTo(0.667);
    assertThat(SearchRange.parse("0.9991..0.9999").valueAt(0.5)).isEqualTo(0.9995);
    assertThat(SearchRange.parse("63, 15,31").valueAt(1)).isEqualTo(63);
    assertThat(List.of("1..2", "0.01..10:log", "15,31"))
        .allMatch(text -> SearchRange.parse(text).toString().equals(text));
  }

  private static Trial trial(int number, Double... scores) {
    return new Trial(number, NamedSettings.of(Map.of()), List.of(scores), scores.length < 4);
  }

  private static double bowl(double[] point) {
    double[] lowest = {0.2, 0.9, 0.7, 0.1, 0.35};
    return IntStream.range(0, 5).mapToDouble(i -> Math.pow(point[i] - lowest[i], 2)).sum();
  }
}
