package dev.cordwood.engine.importer.pmml.fields;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/// Walks a document's elements in order. Each element that [#next] gives must then be read to its
/// end: by further calls of [#next], or by [#skip], [#whole] or [#keep].
///
/// A DTD is refused, so no entity is ever expanded or fetched. Namespaces are ignored.
public final class XmlCursor {
  private final XmlCharacters characters;
  private final XMLStreamReader parser;
  private final StringBuilder text = new StringBuilder();
  private int depth;
  private long keptElements;
  private long keptCharacters;

  public XmlCursor(InputStream in) throws IOException {
    characters = new XmlCharacters(in);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Since Java 24 these are too low for deep trees, and count even `&quot;`. Ours replace them.
    factory.setProperty("jdk.xml.maxElementDepth", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    try {
      parser = factory.createXMLStreamReader(characters);
    } catch (XMLStreamException e) {
      throw explain(e);
    }
  }

  /// The start of the current element's next child, or null at its end. Extensions are passed over.
  public @Nullable Element next() {
    return next(false);
  }

  public void skip() {
    for (int outside = depth - 1; depth > outside; ) {
      advance();
    }
  }

  /// Reads the content of an element that is needed only for a moment.
  public Element whole(Element start) {
    long elements = keptElements;
    long length = keptCharacters;
    keep(start);
    keptElements = elements;
    keptCharacters = length;
    return start;
  }

  /// Reads the content of an element that stays in memory.
  public Element keep(Element start) {
    fill(start, 1);
    return start;
  }

  /// Reads what follows the root, so that damage there is found too.
  public void finish() {
    while (parser.getEventType() != XMLStreamConstants.END_DOCUMENT) {
      advance();
    }
  }

  private void fill(Element element, int level) {
    Limits.check(level, Limits.MAX_NESTING, "or more levels of elements in one predicate or field");
    Limits.check(++keptElements, PmmlLimits.MAX_KEPT_ELEMENTS, "or more elements beside its trees");
    keptCharacters += element.attributeLength();
    text.setLength(0);
    Element child = next(true);
    if (child == null) {
      keptCharacters += text.length();
      element.setText(text.toString());
    }
    checkCharacters(keptCharacters);
    for (; child != null; child = next(false)) {
      fill(child, level + 1);
      element.add(child);
    }
  }

  private @Nullable Element next(boolean collectsText) {
    while (true) {
      switch (advance()) {
        case XMLStreamConstants.START_ELEMENT -> {
          String name = withoutPrefix(parser.getLocalName());
          if (!name.equals("Extension")) {
            return new Element(name, parser.getLocation().getLineNumber(), attributes());
          }
          skip();
        }
        case XMLStreamConstants.END_ELEMENT, XMLStreamConstants.END_DOCUMENT -> {
          return null;
        }
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
          if (collectsText) {
            checkCharacters(keptCharacters + text.length() + parser.getTextLength());
            text.append(parser.getTextCharacters(), parser.getTextStart(), parser.getTextLength());
          }
        }
        default -> {}
      }
    }
  }

  /// Names and values in turns. What PMML took over from JPMML was first written with `x-`.
  private String[] attributes() {
    String[] pairs = new String[2 * parser.getAttributeCount()];
    for (int at = 0; at < pairs.length; at += 2) {
      pairs[at] = Element.standardName(parser.getAttributeLocalName(at / 2));
      pairs[at + 1] = parser.getAttributeValue(at / 2);
    }
    return pairs;
  }

  private int advance() {
    int event;
    try {
      event = parser.next();
    } catch (XMLStreamException e) {
      throw explain(e);
    }
    characters.endToken();
    switch (event) {
      case XMLStreamConstants.START_ELEMENT ->
          Limits.check(++depth, PmmlLimits.MAX_XML_DEPTH, "or more levels of elements");
      case XMLStreamConstants.END_ELEMENT -> depth--;
      case XMLStreamConstants.DTD ->
          throw Refusal.unsupported("it has a DOCTYPE, which PMML does not need; remove that");
      default -> {}
    }
    return event;
  }

  static String withoutPrefix(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  private static void checkCharacters(long count) {
    Limits.check(count, PmmlLimits.MAX_KEPT_CHARACTERS, "or more characters beside its trees");
  }

  private static Refusal explain(XMLStreamException failure) {

    String line =
        failure.getLocation() == null ? "" : " at line " + failure.getLocation().getLineNumber();
    String message = String.valueOf(failure.getMessage()).replaceFirst("(?s).*?Message: ", "");
    return Refusal.damaged("its XML is invalid" + line + ": " + Refusal.quote(message));
  }
}
