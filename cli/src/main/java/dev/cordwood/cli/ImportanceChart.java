package dev.cordwood.cli;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Importance;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/// A bar chart of the most important features.
final class ImportanceChart {
  private static final int MAX_BARS = 30;
  private static final int MAX_NAME_CHARS = 40;
  private static final int TEXT_BAR_CHARS = 40;

  // In pixels. A monospaced font makes the width of the names known without measuring them.
  private static final int CHAR_WIDTH = 8;
  private static final int ROW_HEIGHT = 22;
  private static final int BAR_WIDTH = 400;
  private static final int MARGIN = 16;

  private record Bar(String name, double value, double share) {}

  private final String title;
  private final List<Bar> bars;
  private final int nameChars;

  ImportanceChart(Forest forest, Importance kind, double[] totals) {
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
                        shorten(ModelFacts.featureName(forest, feature)),
                        totals[feature],
                        totals[feature] / largest))
            .toList();
    this.title =
        "Importance by %s: top %d of %d features"
            .formatted(kind.name().toLowerCase(Locale.ROOT), bars.size(), totals.length);
    this.nameChars = bars.stream().mapToInt(bar -> bar.name().length()).max().orElse(1);
  }

  String text() {
    StringBuilder text = new StringBuilder(title).append('\n');
    for (Bar bar : bars) {
      text.append(bar.name()).repeat(' ', nameChars - bar.name().length() + 2);
      text.repeat('#', (int) Math.ceil(bar.share() * TEXT_BAR_CHARS)).append(' ');
      text.append(InspectReport.number(bar.value())).append('\n');
    }
    return text.toString();
  }

  String svg() {
    StringWriter text = new StringWriter();
    int left = MARGIN + (nameChars + 1) * CHAR_WIDTH;
    int width = left + BAR_WIDTH + 14 * CHAR_WIDTH;
    int height = 2 * MARGIN + (bars.size() + 1) * ROW_HEIGHT;
    try {
      XMLStreamWriter svg = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      svg.writeStartElement("svg");
      svg.writeDefaultNamespace("http://www.w3.org/2000/svg");
      attributes(
          svg, "width", width, "height", height, "font-family", "monospace", "font-size", 13);
      element(svg, "rect", "", "width", width, "height", height, "fill", "white");
      element(svg, "text", title, "x", MARGIN, "y", MARGIN + 10, "font-weight", "bold");
      for (int i = 0; i < bars.size(); i++) {
        Bar bar = bars.get(i);
        int top = MARGIN + (i + 1) * ROW_HEIGHT;
        int length = (int) Math.ceil(bar.share() * BAR_WIDTH);
        element(
            svg, "text", bar.name(), "x", left - CHAR_WIDTH, "y", top + 13, "text-anchor", "end");
        element(
            svg,
            "rect",
            "",
            "x",
            left,
            "y",
            top,
            "width",
            length,
            "height",
            ROW_HEIGHT - 5,
            "fill",
            "#8c5a2b");
        element(
            svg,
            "text",
            InspectReport.number(bar.value()),
            "x",
            left + length + CHAR_WIDTH,
            "y",
            top + 13);
      }
      svg.writeEndElement();
      svg.close();
    } catch (XMLStreamException impossible) {
      throw new AssertionError(impossible);
    }
    return text + "\n";
  }

  private static void element(
      XMLStreamWriter svg, String name, String content, Object... attributes)
      throws XMLStreamException {
    svg.writeCharacters("\n");
    svg.writeStartElement(name);
    attributes(svg, attributes);
    svg.writeCharacters(content);
    svg.writeEndElement();
  }

  private static void attributes(XMLStreamWriter svg, Object... namesAndValues)
      throws XMLStreamException {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      svg.writeAttribute(namesAndValues[i].toString(), namesAndValues[i + 1].toString());
    }
  }

  private static String shorten(String name) {
    return Streams.printable(
        name.length() > MAX_NAME_CHARS ? name.substring(0, MAX_NAME_CHARS - 3) + "..." : name);
  }
}
