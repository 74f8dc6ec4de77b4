package dev.cordwood.data.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.trainer.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ScatterChartTest {
  private static long dots(String svg, String colour) {
    return Arrays.stream(svg.split("<g "))
        .filter(group -> group.startsWith("fill=\"" + colour))
        .flatMap(String::lines)
        .filter(line -> line.startsWith("<circle"))
        .count();
  }

  @Test
  void placesRowsByTwoFeaturesAndKeepsNamesAsText() {
    ScatterChart chart = ScatterChart.ofFeatures(Schema.of(List.of("a", "<b>", "c")), 2, 1);
    chart.add(new double[] {9, 0, 10}, 0);
    chart.add(new double[] {9, 4, 30}, -1);
    assertThat(chart.svg("title", group -> group < 0 ? "none" : "first"))
        .contains("&lt;b&gt;", "first (1)", "none (1)")
        .contains("#3b75af\" fill-opacity=\"0.8\">\n<circle cx=\"56\" cy=\"466\"")
        .contains("#b0b0b0\" fill-opacity=\"0.8\">\n<circle cx=\"616\" cy=\"46\"")
        .doesNotContain("rows drawn");
  }

  @Test
  void capsThePointsAndKeepsARareGroupWhole() {
    ScatterChart chart = ScatterChart.ofPrincipalComponents(Schema.of(3));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 30_000; i++) {
      chart.add(random.doubles(3).toArray(), i % 1000 == 0 ? 1 : 0);
    }
    String svg = chart.svg("title", Integer::toString);
    assertThat(dots(svg, "#")).isBetween(1500L, (long) ScatterChart.MAX_POINTS);
    assertThat(dots(svg, "#d9542b")).isEqualTo(30);
    assertThat(svg).contains("0 (29970)", " of 30000 rows drawn");
  }

  @Test
  void capsThePointsAndTheLegendOfCountlessGroups() {
    ScatterChart chart = ScatterChart.ofPrincipalComponents(Schema.of(1));
    for (int i = 0; i < 5000; i++) {
      chart.add(new double[] {i}, i);
    }
    String svg = chart.svg("title", Integer::toString);
    assertThat(dots(svg, "#")).isEqualTo(ScatterChart.MAX_POINTS);
    assertThat(svg).contains("4990 more (4990)");
  }

  @Test
  void componentsIgnoreUnitsAndConstantFeatures() {
    GroupSample sample = new GroupSample(10);
    for (int corner = 0; corner < 4; corner++) {
      int bit = corner / 2;
      sample.add(new double[] {bit, 1e200 * bit, corner % 2, 0.1}, 0);
    }
    PrincipalComponents components = new PrincipalComponents(sample, 2);
    assertThat(components.varianceShare(0)).isCloseTo(2.0 / 3, within(1e-6));
    assertThat(components.varianceShare(1)).isCloseTo(1.0 / 3, within(1e-6));
    assertThat(Math.abs(components.project(new double[] {1, 1e200, 0, 0.1}, 0)))
        .isCloseTo(Math.sqrt(2), within(1e-4));
  }

  @Test
  void drawsASingleRowInTheMiddle() {
    ScatterChart chart = ScatterChart.ofPrincipalComponents(Schema.of(3));
    chart.add(new double[] {1, 2, 3}, 0);
    assertThat(chart.svg("title", Integer::toString))
        .contains("cx=\"360\" cy=\"256\"")
        .doesNotContain("NaN");
  }
}
