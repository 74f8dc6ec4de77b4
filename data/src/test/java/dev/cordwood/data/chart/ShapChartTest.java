package dev.cordwood.data.chart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.data.ShapSummary;
import dev.cordwood.data.ShapSummary.Dot;
import dev.cordwood.data.ShapSummary.Feature;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShapChartTest {
  /// Of 100 rows, seven are -1 and three are 1, so the middle 90% would end at 0.
  @Test
  void theZerosOfASparseFeatureAreNotItsHighestValue() {
    List<Dot> dots =
        IntStream.range(0, 100)
            .map(row -> row < 7 ? -1 : row < 10 ? 1 : 0)
            .mapToObj(value -> new Dot(value, value))
            .toList();
    Feature feature = new Feature("x", List.of(0.1), dots);
    String svg = ShapChart.of(new ShapSummary(100, List.of("y"), List.of(feature))).text();
    // The key has each shade once.
    assertThat(Palette.RAMP)
        .filteredOn(shade -> svg.indexOf(shade) < svg.lastIndexOf(shade))
        .containsExactly(Palette.RAMP.getFirst(), Palette.RAMP.get(3), Palette.RAMP.getLast());
  }
}
