package dev.cordwood.engine.importer.pmml.fields;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// An XML element: its attributes, and its content once an [XmlCursor] has read that.
public final class Element {
  private final String name;
  private final int line;
  private final String[] attributes;
  private @Nullable List<Element> children;
  private String text = "";

  /// `attributes` holds names and values in turns.
  Element(String name, int line, String[] attributes) {
    this.name = name;
    this.line = line;
    this.attributes = attributes;
  }

  /// Drops the `x-` of a vendor's attribute, method or function.
  public static String standardName(String name) {
    return name.startsWith("x-") ? name.substring(2) : name;
  }

  public String name() {
    return name;
  }

  public boolean is(String other) {
    return name.equals(other);
  }

  String text() {
    return text;
  }

  public List<Element> children() {
    return children == null ? List.of() : children;
  }

  public List<Element> children(String childName) {
    return children().stream().filter(child -> child.is(childName)).toList();
  }

  Element child(String childName) {
    List<Element> found = children(childName);
    if (found.isEmpty()) {
      throw damaged("it has no " + childName);
    }
    return found.getFirst();
  }

  public @Nullable String optional(String attribute) {
    for (int at = 0; at < attributes.length; at += 2) {
      if (attributes[at].equals(attribute)) {
        return attributes[at + 1];
      }
    }
    return null;
  }

  public boolean has(String attribute) {
    return optional(attribute) != null;
  }

  public String required(String attribute) {
    String value = optional(attribute);
    if (value == null) {
      throw damaged("it has no " + attribute);
    }
    return value;
  }

  /// One of the words that the standard lists for an attribute.
  public String choice(String attribute, String otherwise) {
    return standardName(requireNonNullElse(optional(attribute), otherwise));
  }

  public boolean flag(String attribute, boolean otherwise) {
    return has(attribute) ? number(attribute, DataType.BOOLEAN) == 1 : otherwise;
  }

  public double number(String attribute, DataType type) {
    String written = required(attribute);
    double value = type.parse(written);
    if (Double.isNaN(value)) {
      throw damaged(
          "its %s %s is not of type %s".formatted(attribute, Refusal.quote(written), type));
    }
    return value;
  }

  public double number(String attribute, double otherwise) {
    return has(attribute) ? number(attribute, DataType.DOUBLE) : otherwise;
  }

  public Refusal damaged(String problem) {
    return place(Refusal.damaged(problem));
  }

  public Refusal unsupported(String problem) {
    return place(Refusal.unsupported(problem));
  }

  public Refusal unsupportedElement() {
    return unsupported("this element is not supported here");
  }

  public Refusal unsupportedChoice(String attribute) {
    return unsupported(
        "the %s %s is not supported".formatted(attribute, Refusal.quote(required(attribute))));
  }

  public void add(Element child) {
    if (children == null) {
      children = new ArrayList<>(2);
    }
    children.add(child);
  }

  void setText(String content) {
    text = content;
  }

  /// About the bytes that its attributes take, so that many empty ones count too.
  int attributeLength() {
    int length = 0;
    for (int at = 1; at < attributes.length; at += 2) {
      length += attributes[at].length() + 8;
    }
    return length;
  }

  private Refusal place(Refusal refusal) {
    return refusal.in(name + " at line " + line);
  }
}
