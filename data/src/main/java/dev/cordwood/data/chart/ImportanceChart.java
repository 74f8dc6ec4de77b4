package dev.cordwood.data.chart;

import dev.cordwood.data.support.Decimals;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/// A bar chart of the most important features.
public final class ImportanceChart {
  private static final int MAX_BARS = 30;
  private static final int TEXT_BAR_CHARS = 40;

  // In pixels.
  private static final int ROW_HEIGHT = 22;
  private static final int BAR_WIDTH = 400;

  private record Bar(String name, double value, double share) {}

  private final String title;
  private final List<Bar> bars;
  private final int nameChars;

  public ImportanceChart(Forest forest, Importance kind, double[] totals) {
    double largest = Arrays.stream(totals).max().orElse(0);
    this.bars =
        IntStream.range(0, totals.length)
            .filter(feature -> totals[feature] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(feature -> -totals[feature]))
            .limit(MAX_BARS)
            .map(
                feature ->
                    new Bar(
                        Svg.shorten(forest.featureName(feature)),
                        totals[feature],
                        totals[feature] / largest))
            .toList();
    this.title =
        "Importance by %s: top %d of %d features"
            .formatted(kind.name().toLowerCase(Locale.ROOT), bars.size(), totals.length);
    this.nameChars = bars.stream().mapToInt(bar -> bar.name().length()).max().orElse(1);
  }

  public String text() {
    StringBuilder text = new StringBuilder(title).append('\n');
    for (Bar bar : bars) {
      text.append(bar.name()).repeat(' ', nameChars - bar.name().length() + 2);
      text.repeat('#', (int) Math.ceil(bar.share() * TEXT_BAR_CHARS)).append(' ');
      text.append(Decimals.brief(bar.value())).append('\n');
    }
    return text.toString();
  }

  public String svg() {
    int left =
        Svg.MARGIN
            + Svg.CHAR_WIDTH
            + bars.stream().mapToInt(bar -> Svg.widthOf(bar.name())).max().orElse(0);
    Svg svg = new Svg(title);
    for (int i = 0; i < bars.size(); i++) {
      Bar bar = bars.get(i);
      int top = Svg.MARGIN + (i + 1) * ROW_HEIGHT;
      int length = (int) Math.ceil(bar.share() * BAR_WIDTH);
      svg.label(bar.name(), left - Svg.CHAR_WIDTH, top + 13, Svg.Anchor.END);
      svg.rectangle(left, top, length, ROW_HEIGHT - 5, Palette.BROWN);
      svg.label(
          Decimals.brief(bar.value()), left + length + Svg.CHAR_WIDTH, top + 13, Svg.Anchor.START);
    }
    return svg.text();
  }
}
