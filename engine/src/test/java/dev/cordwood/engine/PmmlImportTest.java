package dev.cordwood.engine;

import static dev.cordwood.engine.PmmlDocuments.STUMP;
import static dev.cordwood.engine.PmmlDocuments.deriving;
import static dev.cordwood.engine.PmmlDocuments.document;
import static dev.cordwood.engine.PmmlDocuments.ensemble;
import static dev.cordwood.engine.PmmlDocuments.node;
import static dev.cordwood.engine.PmmlDocuments.test;
import static dev.cordwood.engine.PmmlDocuments.tree;
import static dev.cordwood.engine.Scoring.edit;
import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.ModelException.Reason;
import dev.cordwood.engine.model.ForestAccess;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What a comparison with JPMML cannot show: the shape of the forest, messages, and rules of our
/// own.
class PmmlImportTest {
  @TempDir Path folder;

  @Test
  void scoresFieldsTreesAndALink() {
    try (Forest forest = Forest.load(PmmlDocuments.resource("pmml/every-rule.pmml"));
        Scorer scorer = Scorer.builder(forest).build()) {
      assertThat(forest.featureNames()).containsExactly("x", "n", "size", "day");
      assertThat(forest.classNames()).containsExactly("0", "1");
      float[] probabilities = new float[2];

      // The trees give 0.5 and 3, so the margin is (2 * 0.5 + 3) * 0.5 + 0.25.
      scorer.predict(forest.newRow().set("x", 70).set("n", 6).set("size", "L"), probabilities);
      assertThat((double) probabilities[1]).isCloseTo(1 / (1 + Math.exp(-2.25)), within(1e-7));

      // Only the first tree is used, and its surrogate leads to -1.
      scorer.predict(forest.newRow().set("x", -999), probabilities);
      assertThat((double) probabilities[1]).isCloseTo(1 / (1 + Math.exp(0.75)), within(1e-7));

      assertThatThrownBy(() -> scorer.predict(forest.newRow().set("size", "XL"), probabilities))
          .hasMessageContaining("'size' has a value that the model's DataField does not allow");
    }
  }

  @Test
  void classesComeInTheTargetsOrderAndPriorsStandInForNoResult() {
    try (Forest forest = Forest.load(PmmlDocuments.resource("pmml/votes.pmml"))) {
      assertThat(forest.classNames()).containsExactly("c", "b", "a");
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 1, NaN))
          .containsExactly(0, 0.25, 0.75, 0, 1, 0, 0, 0.75, 0.25);
      assertThat(Scoring.score(forest, Output.LABEL, 0, 1, NaN)).containsExactly(2, 1, 1);
    }
  }

  @Test
  void aRowWithoutAResultHasNoLabel() {
    String votes = new String(PmmlDocuments.resource("pmml/votes.pmml"), UTF_8);
    try (Forest forest = load(votes.replaceAll("<Targets>.*</Targets>", ""))) {
      assertThat(Scoring.score(forest, Output.LABEL, 0, NaN)).containsExactly(2, NaN);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sum, 2",
    "weightedSum, 2",
    "average, 1",
    "weightedAverage, 1",
    "median, 1",
    "selectFirst, 1"
  })
  void onlyASumCanBeCutShortByRounds(String method, int rounds) {
    List<String> trees =
        List.of(
            tree("", node(1, test("x", "lessThan", 0))),
            tree("", node(3, test("z", "lessThan", 0))));
    try (Forest forest = load(document(ensemble(method, trees)))) {
      assertThat(forest.roundCount()).isEqualTo(rounds);
    }
  }

  @Test
  void aSumOfNoTreesIsZero() {
    List<String> models = List.of(ensemble("sum", List.of()), tree("", node(3, "<True/>")));
    try (Forest forest = load(document(ensemble("average", models)))) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 0, 0)).containsExactly(1.5);
    }
  }

  @Test
  void oneTreeAsksForAFieldThatTheSumCannotDoWithout() {
    String stump = tree("missingValueStrategy='nullPrediction'", node(1, test("x", "lessThan", 2)));
    try (Forest forest = load(document(ensemble("sum", List.of(stump, stump, stump))))) {
      assertThat(IntStream.range(0, 3).map(tree -> forest.tree(tree).leafCount()))
          .containsExactly(3, 2, 2);
      assertThat(ForestAccess.modelOf(forest).metadata().stages().isEmpty()).isTrue();
      assertThat(Scoring.score(forest, Output.PREDICTION, 1, NaN, NaN, 2, 0, 0, NaN, 0, 0))
          .containsExactly(3, 0, NaN);
    }
  }

  @Test
  void recordCountsGiveShapValuesEvenWhereAMissingValueHasNoResult() {
    String stump =
        tree("missingValueStrategy='nullPrediction'", node(4, test("x", "lessThan", 2)))
            .replace("score='0.0'", "score='0' recordCount='8'")
            .replace("score='4.0'", "score='4' recordCount='2'");
    try (Forest forest = load(document(ensemble("sum", List.of(stump, stump))))) {
      assertThat(Scoring.score(forest, Output.SHAP, 1, 0, 0)).containsExactly(6, 0, 0, 2);
      assertThat(Scoring.score(forest, Output.PREDICTION, NaN, 0, 0)).containsExactly(NaN);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "3, 5"})
  void countsThatAreSharesOrNotTotalsAreNoCovers(int root, int child) {
    String model =
        document(tree("", node(4, test("x", "lessThan", 2))))
            .replace("score='0.0'", "score='0' recordCount='" + root + "'")
            .replace("score='4.0'", "score='4' recordCount='" + child + "'");
    try (Forest forest = load(model)) {
      assertThatThrownBy(() -> Scoring.score(forest, Output.SHAP, 1, 0, 0))
          .hasMessageContaining("training weight");
    }
  }

  @Test
  void aMultiwaySplitHasOneLeafForEachChild() {
    String middle =
        "<CompoundPredicate booleanOperator='and'>%s%s</CompoundPredicate>"
            .formatted(test("x", "greaterThan", 1), test("x", "lessOrEqual", 5));
    String children =
        node(1, test("x", "lessOrEqual", 1))
            + node(2, middle)
            + node(3, test("x", "greaterThan", 5))
            + node(4, "<SimplePredicate field='x' operator='isMissing'/>");
    try (Forest forest = load(document(tree("", children)))) {
      assertThat(forest.tree(0).leafCount()).isEqualTo(4);
      assertThat(ForestAccess.modelOf(forest).metadata().stages().isEmpty()).isTrue();
      assertThat(Scoring.score(forest, Output.PREDICTION, 1, 0, 0, 5, 0, 0, 6, 0, 0, NaN, 0, 0))
          .containsExactly(1, 2, 3, 4);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"weightedConfidence", "aggregateNodes", "defaultChild"})
  void onlyARowThatMeetsAnUndecidedSplitIsRefused(String strategy) {
    String children = node(1, test("x", "lessThan", 2) + node(2, test("z", "lessThan", 2)));
    try (Forest forest =
        load(document(tree("missingValueStrategy='" + strategy + "'", children)))) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 1, 1, 0, 3, NaN, 0))
          .containsExactly(2, 0);
      assertThatThrownBy(() -> Scoring.score(forest, Output.PREDICTION, 1, NaN, 0))
          .hasMessageContaining("missingValueStrategy '" + strategy + "'");
    }
  }

  @Test
  void datesAreSecondsSince1970() {
    String days =
        "<Apply function='dateDaysSinceYear'><FieldRef field='x'/><Constant>2020</Constant></Apply>";
    String asDate = "name='x' optype='continuous' dataType='dateTime'";
    String asNumber = "name='x' optype='continuous' dataType='double'";
    double secondDay = LocalDate.of(2020, 1, 2).toEpochDay() * 86_400.0;
    for (String model :
        List.of(
            deriving(days, ""),
            document(tree("", node(1, test("x", "greaterOrEqual", "2020-01-02T00:00:00")))))) {
      try (Forest forest = load(edit(model, asNumber, asDate))) {
        assertThat(Scoring.score(forest, Output.PREDICTION, secondDay - 1, 0, 0, secondDay, 0, 0))
            .containsExactly(0, 1);
      }
    }
  }

  @Test
  void aModelWithoutATargetGivesItsLastComputedOutput() {
    String output =
        """
        <Output><OutputField name='depth' isFinalResult='false'/>
        <OutputField name='score' optype='continuous' feature='transformedValue'>
        <Apply function='pow'><Constant>2.0</Constant><FieldRef field='depth'/></Apply></OutputField>
        <OutputField name='unused' feature='entityId'/></Output>
        """;
    String model =
        edit(
            document(tree("", node(3, test("x", "lessThan", 2)))),
            "</MiningSchema>",
            "</MiningSchema>" + output);
    try (Forest withTarget = load(model);
        Forest without = load(edit(model, "<MiningField name='y' usageType='target'/>", ""))) {
      assertThat(Scoring.score(withTarget, Output.PREDICTION, 1, 0, 0)).containsExactly(3);
      assertThat(Scoring.score(without, Output.PREDICTION, 1, 0, 0)).containsExactly(8);
    }
  }

  @Test
  void quotedItemsMayHoldSpacesAndQuotes() {
    String set =
        "<SimpleSetPredicate field='s' booleanOperator='isIn'><Array type='string'>plain\n\"two words\" &quot;a \\\"b\\\"&quot;</Array></SimpleSetPredicate>";
    try (Forest forest = load(document(tree("", node(1, set))))) {
      assertThat(forest.categories(2)).containsExactly("plain", "two words", "a \"b\"");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <Apply function='erf'><FieldRef field='x'/></Apply>          | UNSUPPORTED | Apply at line 7: the function 'erf'
          <TextIndex textField='s'/>                                   | UNSUPPORTED | TextIndex at line 7
          <Apply function='stringLength'><FieldRef field='s'/></Apply> | UNSUPPORTED | list its field's valid values
          <Apply function='+'><FieldRef field='x'/></Apply>            | DAMAGED     | cannot take 1 arguments
          <FieldRef field='v'/>                                        | DAMAGED     | 'v' is defined by itself
          <FieldRef field='w'/>                                        | DAMAGED     | has no field 'w'
          """)
  void aFieldThatCannotBeComputedIsNamed(String expression, Reason reason, String words) {
    Scoring.assertRefused(folder, deriving(expression, ""), reason, words);
  }

  @Test
  void otherModelsAreRefusedByName() {
    Scoring.assertRefused(
        folder,
        document("<NeuralNetwork functionName='regression'/>"),
        Reason.UNSUPPORTED,
        "NeuralNetwork at line 7");
    Scoring.assertRefused(
        folder,
        document(ensemble("selectAll", List.of(tree("", "")))),
        Reason.UNSUPPORTED,
        "multipleModelMethod 'selectAll'");
    Scoring.assertRefused(
        folder,
        edit(STUMP, "<True/>", "<True/><Regression/>"),
        Reason.UNSUPPORTED,
        "Regression at line 7");
    Scoring.assertRefused(
        folder, edit(STUMP, "'4.4'", "'5.0'"), Reason.UNSUPPORTED, "version '5.0'");
  }

  private Forest load(String model) {
    return Scoring.load(folder, model);
  }
}
