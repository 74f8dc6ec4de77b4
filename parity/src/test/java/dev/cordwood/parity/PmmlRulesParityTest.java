package dev.cordwood.parity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Depth;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Seeded random documents, with missing and invalid values, against JPMML's evaluator.
class PmmlRulesParityTest {
  /// Set `-Dpmml.documents` for a longer search.
  private static final int DOCUMENTS = Integer.getInteger("pmml.documents", Depth.cases(12));

  private static final int ROWS = 40;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tree",
        "sum",
        "weightedSum",
        "average",
        "weightedAverage",
        "median",
        "weightedMedian",
        "selectFirst",
        "none",
        "exp",
        "logit",
        "cloglog",
        "loglog",
        "cauchit"
      })
  void regressionsAgree(String shape) {
    compare(
        shape,
        DOCUMENTS,
        (dice, fields) -> new RandomPmmlModels(dice, fields).document(shape, false));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tree",
        "majorityVote",
        "weightedMajorityVote",
        "average",
        "weightedAverage",
        "median",
        "max",
        "selectFirst",
        "none",
        "softmax",
        "simplemax",
        "logit",
        "cloglog"
      })
  void classifiersAgree(String shape) {
    compare(
        "classifier " + shape,
        DOCUMENTS,
        (dice, fields) -> new RandomPmmlModels(dice, fields).document(shape, true));
  }

  @Test
  void severalTargetsAgree() {
    compare(
        "targets",
        DOCUMENTS,
        (dice, fields) -> new RandomPmmlModels(dice, fields).documentOfTwoTargets());
  }

  @Test
  void derivedFieldsAgree() {
    compare(
        "fields",
        30 * DOCUMENTS,
        (dice, fields) -> new RandomPmmlExpressions(dice, fields).document());
  }

  private static void compare(
      String name, int count, BiFunction<PmmlDice, RandomPmmlFields, String> documents) {
    PmmlComparison comparison = new PmmlComparison();
    for (int seed = 0; seed < count; seed++) {
      PmmlDice dice = new PmmlDice(31L * name.hashCode() + seed);
      RandomPmmlFields fields = new RandomPmmlFields(dice);
      String document = documents.apply(dice, fields);
      comparison.check(
          document.getBytes(UTF_8),
          Stream.generate(fields::row).limit(ROWS).toList(),
          name + " " + seed);
    }
    assertThat(comparison.answered).isPositive();
  }
}
