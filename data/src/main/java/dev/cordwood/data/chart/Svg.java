package dev.cordwood.data.chart;

import java.io.StringWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/// Writes an SVG picture on white, in a monospaced font, whose text needs no measuring. Text from
/// users' files stays text.
final class Svg {
  static final int CHAR_WIDTH = 8;
  static final int MARGIN = 16;
  static final String BROWN = "#8c5a2b";

  private final StringWriter text = new StringWriter();
  private final XMLStreamWriter xml;

  Svg(int width, int height, String title) {
    try {
      xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartElement("svg");
      xml.writeDefaultNamespace("http://www.w3.org/2000/svg");
      attributes("width", width, "height", height, "font-family", "monospace", "font-size", 13);
    } catch (XMLStreamException impossible) {
      throw new AssertionError(impossible);
    }
    rectangle(0, 0, width, height, "white");
    element("text", title, "x", MARGIN, "y", MARGIN + 10, "font-weight", "bold");
  }

  void rectangle(int x, int y, int width, int height, String colour) {
    element("rect", "", "x", x, "y", y, "width", width, "height", height, "fill", colour);
  }

  /// `anchor` is start, middle or end.
  void label(String content, int x, int y, String anchor) {
    element("text", content, "x", x, "y", y, "text-anchor", anchor);
  }

  /// `points` are `x,y` pairs between spaces.
  void line(String points, String colour, int width) {
    element(
        "polyline",
        "",
        "points",
        points,
        "fill",
        "none",
        "stroke",
        colour,
        "stroke-width",
        width,
        "stroke-linecap",
        "round");
  }

  String finish() {
    try {
      xml.writeEndElement();
      xml.close();
    } catch (XMLStreamException impossible) {
      throw new AssertionError(impossible);
    }
    return text + "\n";
  }

  private void element(String name, String content, Object... attributes) {
    try {
      xml.writeCharacters("\n");
      xml.writeStartElement(name);
      attributes(attributes);
      xml.writeCharacters(content);
      xml.writeEndElement();
    } catch (XMLStreamException impossible) {
      throw new AssertionError(impossible);
    }
  }

  private void attributes(Object... namesAndValues) throws XMLStreamException {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      xml.writeAttribute(namesAndValues[i].toString(), namesAndValues[i + 1].toString());
    }
  }
}
