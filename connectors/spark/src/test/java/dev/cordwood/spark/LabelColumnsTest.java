package dev.cordwood.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A data frame's typed columns find their labels by the engine's rule.
class LabelColumnsTest {
  private static final Path CASES =
      Path.of("../../cli/src/test/resources/dev/cordwood/cli/answers");

  @ParameterizedTest
  @CsvSource({
    "cb-cat-bool-ctr, model.cbm, c, boolean",
    "cb-int-written-as-float, model.cbm, c, double",
    "cb-padded-twin, model.cbm, c, string",
    "xgb-cat-bigint, model.json, c, bigint",
    "lgb-text-list-on-wrong-column, model.txt, grade, string",
    "lgb-labels-and-small-codes, model.txt, c, string",
    "xgb17-stored-missing, model.json, f0, double"
  })
  void andGiveTheLibrarysAnswers(String name, String model, String column, String type) {
    Dataset<Row> rows = read(CASES.resolve(name).resolve("input.csv"));
    assertThat(rows.schema().apply(column).dataType().simpleString()).isEqualTo(type);
    List<Row> scored =
        ForestModel.fromFile(CASES.resolve(name).resolve(model).toString())
            .setFeatureCols(List.of(rows.columns()))
            .transform(rows)
            .select("prediction")
            .collectAsList();
    List<Row> expected = read(CASES.resolve(name).resolve("expected.csv")).collectAsList();
    assertThat(scored).hasSameSizeAs(expected);
    for (int i = 0; i < expected.size(); i++) {
      double answer = expected.get(i).getDouble(0);
      assertThat(scored.get(i).getDouble(0))
          .isCloseTo(answer, within(1e-5 * Math.max(1, Math.abs(answer))));
    }
  }

  private static Dataset<Row> read(Path file) {
    return Cluster.spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(file.toAbsolutePath().normalize().toString());
  }
}
