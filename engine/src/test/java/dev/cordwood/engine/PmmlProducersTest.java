package dev.cordwood.engine;

import static dev.cordwood.engine.PmmlDocuments.SCHEMA;
import static dev.cordwood.engine.PmmlDocuments.document;
import static dev.cordwood.engine.PmmlDocuments.ensemble;
import static dev.cordwood.engine.PmmlDocuments.node;
import static dev.cordwood.engine.PmmlDocuments.test;
import static dev.cordwood.engine.PmmlDocuments.tree;
import static dev.cordwood.engine.Scoring.edit;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.engine.ModelException.Reason;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Forms that JPMML's converters never write, and other producers do.
class PmmlProducersTest {
  /// Its mean path is 3.5 where x is below 1, and else 1.5. It needs x.
  private static final String ISOLATION_FOREST =
      document(
          "<AnomalyDetectionModel functionName='regression' algorithmType='iforest' sampleDataSize='5'>"
              + SCHEMA
              + ensemble(
                  "average",
                  List.of(
                      tree(
                          "missingValueStrategy='nullPrediction'",
                          node(4, test("x", "lessThan", 1))),
                      tree("", node(3, "<True/>"))))
              + "</AnomalyDetectionModel>");

  @TempDir Path folder;

  @Test
  void anIsolationForestGivesItsAnomalyScore() {
    try (Forest forest = Scoring.load(folder, ISOLATION_FOREST)) {
      double[] scores = Scoring.score(forest, Output.PREDICTION, 0, 0, 0, 1, 0, 0, NaN, 0, 0);

      // The standard's example has this score for a mean path of 3.5 among 5 rows.
      assertThat(scores[0]).isCloseTo(0.3525575, within(1e-7));
      assertThat(scores[1]).isCloseTo(Math.pow(0.3525575, 1.5 / 3.5), within(1e-7));
      assertThat(scores[2]).isNaN();
    }
  }

  @Test
  void otherAnomalyDetectorsAndImpossibleSamplesAreRefused() {
    Scoring.assertRefused(
        folder,
        edit(ISOLATION_FOREST, "iforest", "ocsvm"),
        Reason.UNSUPPORTED,
        "algorithmType 'ocsvm'");
    Scoring.assertRefused(
        folder, edit(ISOLATION_FOREST, "Size='5'", "Size='1'"), Reason.DAMAGED, "sampleDataSize");
  }

  /// R's pmml package writes a multinomial gbm so.
  @Test
  void aChainMayKeepARunningSumOfManyTrees() {
    int count = 600;
    List<String> models = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String output =
          """
          <Output><OutputField name='tree%d'/><OutputField name='sum%1$d' feature='transformedValue'>
          <Apply function='+'>%s<FieldRef field='tree%1$d'/></Apply></OutputField></Output>
          """
              .formatted(
                  i,
                  i == 0 ? "<Constant>0.5</Constant>" : "<FieldRef field='sum" + (i - 1) + "'/>");
      models.add(edit(tree("", node(1, test("x", "greaterThan", i))), SCHEMA, SCHEMA + output));
    }
    models.add(
        """
        <RegressionModel functionName='regression'><RegressionTable intercept='0'>
        <NumericPredictor name='sum%d' coefficient='1'/></RegressionTable></RegressionModel>
        """
            .formatted(count - 1));

    try (Forest forest = Scoring.load(folder, document(ensemble("modelChain", models)))) {
      assertThat(Scoring.score(forest, Output.PREDICTION, 0, 0, 0, 250, 0, 0, 1000, 0, 0))
          .containsExactly(0.5, 250.5, 600.5);
      assertThat(forest.outputCount()).as("the trees are folded into one margin").isEqualTo(1);
    }
  }
}
