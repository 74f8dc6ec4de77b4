package dev.cordwood.data.chart;

import dev.cordwood.data.support.Printable;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/// An SVG picture on white, which grows to hold what is drawn. Its font is monospaced, so that text
/// needs no measuring. Text from users' files stays text.
public final class Svg {
  static final int CHAR_WIDTH = 8;
  static final int MARGIN = 16;

  private static final int MAX_NAME_CHARS = 36;

  enum Anchor {
    START("start", 1),
    MIDDLE("middle", 0.5),
    END("end", 0);

    private final String word;
    private final double shareToTheRight;

    Anchor(String word, double shareToTheRight) {
      this.word = word;
      this.shareToTheRight = shareToTheRight;
    }
  }

  /// In pixels, from the top left.
  record Place(double x, double y) {}

  /// `attributes` are names and values in turn.
  private record Element(String name, String text, List<Element> children, List<?> attributes) {}

  private final List<Element> elements = new ArrayList<>();
  private double right;
  private double bottom;

  private Svg() {}

  Svg(String title) {
    add("text", title, "x", MARGIN, "y", MARGIN + 10, "font-weight", "bold");
    reach(MARGIN + widthOf(title), MARGIN + 10);
  }

  /// The pictures in rows of so many.
  public static Svg grid(List<Svg> pictures, int columns) {
    Svg all = new Svg();
    double[] widths = new double[columns];
    for (int i = 0; i < pictures.size(); i++) {
      widths[i % columns] = Math.max(widths[i % columns], pictures.get(i).right + MARGIN);
    }
    double top = 0;
    for (int i = 0; i < pictures.size(); i++) {
      top = i % columns == 0 && i > 0 ? all.bottom + MARGIN : top;
      double left = Arrays.stream(widths, 0, i % columns).sum();
      Svg picture = pictures.get(i);
      String shift = "translate(" + pair(new Place(left, top)) + ")";
      all.elements.add(new Element("g", "", picture.elements, List.of("transform", shift)));
      all.reach(left + picture.right, top + picture.bottom);
    }
    return all;
  }

  /// A name from a user's file, cut in the middle if it is long, since names often differ at their
  /// ends.
  static String shorten(String name) {
    int[] points = name.codePoints().toArray();
    int half = MAX_NAME_CHARS / 2;
    return Printable.of(
        points.length <= MAX_NAME_CHARS
            ? name
            : new String(points, 0, half)
                + "…"
                + new String(points, points.length - half + 1, half - 1));
  }

  /// East Asian letters and emoji, which all come after U+2E80, take two cells.
  static int widthOf(String text) {
    return CHAR_WIDTH * text.codePoints().map(point -> point >= 0x2E80 ? 2 : 1).sum();
  }

  void rectangle(double x, double y, double width, double height, String colour) {
    add("rect", "", "x", x, "y", y, "width", width, "height", height, "fill", colour);
    reach(x + width, y + height);
  }

  void label(String text, double x, double y, Anchor anchor) {
    add("text", text, "x", x, "y", y, "text-anchor", anchor.word);
    reach(x + widthOf(text) * anchor.shareToTheRight, y);
  }

  /// Reads upwards, and is centred on `y`.
  void uprightLabel(String text, double x, double y) {
    String turn = "translate(" + pair(new Place(x, y)) + ") rotate(-90)";
    add("text", text, "transform", turn, "text-anchor", Anchor.MIDDLE.word);
    reach(x, y + widthOf(text) / 2.0);
  }

  void line(List<Place> places, String colour, double width) {
    polyline(places, colour, width, List.of("stroke-linecap", "round", "stroke-linejoin", "round"));
  }

  void dashes(Place from, Place to, String colour) {
    polyline(List.of(from, to), colour, 1.2, List.of("stroke-dasharray", "5 4"));
  }

  void dots(List<Place> places, String colour, double radius, double opacity) {
    List<Element> dots = new ArrayList<>();
    for (Place at : places) {
      dots.add(new Element("circle", "", List.of(), List.of("cx", at.x, "cy", at.y, "r", radius)));
      reach(at.x + radius, at.y + radius);
    }
    elements.add(new Element("g", "", dots, List.of("fill", colour, "fill-opacity", opacity)));
  }

  /// The whole document.
  public String text() {
    int width = (int) Math.ceil(right) + MARGIN;
    int height = (int) Math.ceil(bottom) + MARGIN;
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartElement("svg");
      xml.writeDefaultNamespace("http://www.w3.org/2000/svg");
      write(
          List.of("width", width, "height", height, "viewBox", "0 0 " + width + " " + height), xml);
      write(List.of("font-family", "monospace", "font-size", 13), xml);
      write(
          new Element(
              "rect", "", List.of(), List.of("width", width, "height", height, "fill", "white")),
          xml);
      for (Element element : elements) {
        write(element, xml);
      }
      xml.writeEndElement();
      xml.close();
    } catch (XMLStreamException impossible) {
      throw new AssertionError(impossible);
    }
    return text + "\n";
  }

  private void polyline(List<Place> places, String colour, double width, List<String> style) {
    String points = places.stream().map(Svg::pair).collect(Collectors.joining(" "));
    List<Object> attributes =
        new ArrayList<>(
            List.of("points", points, "fill", "none", "stroke", colour, "stroke-width", width));
    attributes.addAll(style);
    elements.add(new Element("polyline", "", List.of(), attributes));
    places.forEach(place -> reach(place.x, place.y));
  }

  private void add(String name, String text, Object... attributes) {
    elements.add(new Element(name, Printable.of(text), List.of(), List.of(attributes)));
  }

  private void reach(double x, double y) {
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }

  private static void write(Element element, XMLStreamWriter xml) throws XMLStreamException {
    xml.writeCharacters("\n");
    if (element.text.isEmpty() && element.children.isEmpty()) {
      xml.writeEmptyElement(element.name);
      write(element.attributes, xml);
      return;
    }
    xml.writeStartElement(element.name);
    write(element.attributes, xml);
    xml.writeCharacters(element.text);
    for (Element child : element.children) {
      write(child, xml);
    }
    xml.writeEndElement();
  }

  private static void write(List<?> attributes, XMLStreamWriter xml) throws XMLStreamException {
    for (int i = 0; i < attributes.size(); i += 2) {
      Object value = attributes.get(i + 1);
      xml.writeAttribute(
          String.valueOf(attributes.get(i)),
          value instanceof Double number ? tenths(number) : String.valueOf(value));
    }
  }

  private static String pair(Place place) {
    return tenths(place.x) + "," + tenths(place.y);
  }

  private static String tenths(double value) {
    long tenths = Math.round(value * 10);
    return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
  }
}
