package dev.cordwood.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.data.PartialDependence.Kind;
import dev.cordwood.data.PartialDependence.Point;
import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class TableExplainerTest {
  private static final String AWKWARD = "<b>&";

  /// The target is 10 for a large size or 3 for a missing one, plus 4 for the second colour.
  private static TableSource sums() {
    return table(
        "size," + AWKWARD + ",constant,y",
        row -> {
          boolean missing = row % 5 == 0;
          int size = row / 6;
          int y = (missing ? 3 : size >= 50 ? 10 : 0) + (row % 3 == 0 ? 4 : 0);
          return "%s,%s,7,%d".formatted(missing ? "" : size, row % 3 == 0 ? "red" : "blue", y);
        });
  }

  private static TableSource classes() {
    return table("x,noise,y", row -> row % 12 + "," + row % 7 + ",c" + row % 12);
  }

  @Test
  void partialDependenceIsTheFeaturesTermPlusTheMeanOfTheOthers() throws Exception {
    try (Forest forest = train(sums())) {
      TableExplainer explainer = TableExplainer.builder(forest, sums()).build();
      PartialDependence size = explainer.partialDependence("size");
      assertThat(size.kind()).isEqualTo(Kind.NUMBER);
      assertThat(size.points()).hasSize(51);
      assertThat(size.points().getLast().label()).isEqualTo("(missing)");
      for (Point point : size.points()) {
        double term = Double.isNaN(point.value()) ? 3 : point.value() >= 50 ? 10 : 0;
        assertThat(point.means().getFirst()).isCloseTo(term + 4 / 3.0, within(1e-3));
      }
      PartialDependence colour = explainer.partialDependence("2");
      assertThat(colour.kind()).isEqualTo(Kind.CATEGORY);
      assertThat(colour.points()).extracting(Point::label).containsExactly("blue", "red");
      assertThat(colour.points().getLast().means().getFirst()).isCloseTo(4 + 4.6, within(1e-3));
      assertThat(
              textOf(
                  Charts.partialDependence(
                      List.of(size, colour, explainer.partialDependence("constant")))))
          .contains("Partial dependence on " + AWKWARD, "missing", "blue");
      assertThatThrownBy(() -> explainer.partialDependence("y"))
          .hasMessageContaining("no feature 'y'");
    }
  }

  @Test
  void datesStayDates() throws Exception {
    IntFunction<String> sales =
        row -> LocalDate.of(2020, 1, 1).plusMonths(row % 30) + "," + (row % 30 >= 12 ? 5 : 1);
    try (Forest forest = train(table("day,y", sales))) {
      PartialDependence day =
          TableExplainer.builder(forest, table("day,y", sales)).build().partialDependence("day");
      assertThat(day.kind()).isEqualTo(Kind.DATE);
      assertThat(day.points().get(12).label()).isEqualTo("2021-01-01");
      assertThat(day.points().get(12).means().getFirst()).isCloseTo(5, within(1e-3));
      assertThat(textOf(Charts.partialDependence(List.of(day)))).contains("2020-07", "2022-01");
    }
  }

  @Test
  void aSummaryRanksFeaturesByTheirMeanDistanceFromTheirMeanTerm() throws Exception {
    try (Forest forest = train(sums())) {
      ShapSummary summary = TableExplainer.builder(forest, sums()).build().shapSummary();
      assertThat(summary.features())
          .extracting(ShapSummary.Feature::name)
          .containsExactly("size", AWKWARD, "constant");
      assertThat(summary.features().stream().mapToDouble(ShapSummary.Feature::importance).toArray())
          .containsExactly(
              new double[] {0.4 * 5.4 + 0.4 * 4.6 + 0.2 * 1.6, 16 / 9.0, 0}, within(1e-3));
      assertThat(summary.features().getFirst().dots())
          .hasSize(600)
          .filteredOn(dot -> dot.value() >= 50)
          .hasSize(240)
          .allSatisfy(dot -> assertThat(dot.shap()).isCloseTo(5.4, within(1e-3)));
      assertThat(textOf(Charts.shapSummary(summary))).contains(AWKWARD, "category or missing");
    }
  }

  @Test
  void aSampleIsBoundedRepeatableAndOfTheWholeTable() {
    try (Forest forest = train(sums())) {
      ShapSummary summary =
          TableExplainer.builder(forest, sums()).sampleRows(50).threads(1).build().shapSummary();
      assertThat(summary.rowCount()).isEqualTo(50);
      assertThat(summary.features().getFirst().dots())
          .anyMatch(dot -> dot.value() > 80)
          .anyMatch(dot -> dot.value() < 20);
      assertThat(
              TableExplainer.builder(forest, sums())
                  .sampleRows(50)
                  .threads(3)
                  .build()
                  .shapSummary())
          .isEqualTo(summary);
    }
  }

  @Test
  void eachClassHasItsOwnMarginAndProbability() throws Exception {
    try (Forest forest = train(classes())) {
      TableExplainer explainer = TableExplainer.builder(forest, classes()).build();
      ShapSummary all = explainer.shapSummary();
      ShapSummary one = explainer.shapSummary("c3");
      assertThat(one.features().getFirst().meanAbsolute())
          .containsExactly(
              all.features().getFirst().meanAbsolute().get(all.outputNames().indexOf("c3")));
      assertThat(textOf(Charts.shapSummary(all))).contains("2 more");

      PartialDependence x = explainer.partialDependence("x");
      assertThat(x.points().get(3).means().get(x.resultNames().indexOf("c3"))).isGreaterThan(0.9);
      assertThat(textOf(Charts.partialDependence(List.of(x))))
          .contains("the 10 of 12 that vary most");
      assertThatThrownBy(() -> explainer.shapSummary("d")).hasMessageContaining("no margin of 'd'");
    }
  }

  /// Expanded, the default sample would hold only 209 of these rows.
  @Test
  void sparseRowsStaySparse(@TempDir Path folder) throws IOException {
    List<String> lines =
        IntStream.range(0, 600)
            .mapToObj(row -> row % 3 == 0 ? "7 2:1 5:2 19999:1" : "1 2:1 19999:1")
            .toList();
    TableSource rows = TableSource.of(Files.write(folder.resolve("wide.svm"), lines));
    try (Forest forest = train(rows, "label")) {
      TableExplainer explainer = TableExplainer.builder(forest, rows).build();
      ShapSummary.Feature first = explainer.shapSummary().features().getFirst();
      assertThat(first.dots())
          .hasSize(600)
          .allSatisfy(dot -> assertThat(dot.shap()).isCloseTo(3 * dot.value() - 2, within(1e-3)));
      assertThat(explainer.partialDependence(first.name()).points())
          .extracting(Point::value, point -> Math.round(point.means().getFirst()))
          .containsExactly(tuple(0.0, 1L), tuple(2.0, 7L));
    }
  }

  private static Forest train(TableSource rows) {
    return train(rows, "y");
  }

  private static Forest train(TableSource rows, String target) {
    try (TrainingTable table =
        TrainingTable.builder(rows).target(target).listener(unused -> {}).open()) {
      return GbdtTrainer.builder()
          .loss(table.loss())
          .rounds(25)
          .learningRate(0.5)
          .threads(1)
          .build()
          .train(table.dataset());
    }
  }

  private static TableSource table(String header, IntFunction<String> row) {
    String text =
        IntStream.range(0, 600)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n"));
    return TableSource.of(new ByteArrayInputStream(text.getBytes(UTF_8)), "rows");
  }

  private static String textOf(String svg) throws Exception {
    assertThat(svg).doesNotContain("NaN");
    return DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(svg)))
        .getDocumentElement()
        .getTextContent();
  }
}
