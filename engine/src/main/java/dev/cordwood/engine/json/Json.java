package dev.cordwood.engine.json;

import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// A value in a document. Asking for what it is not gives a [Refusal] with the value's path.
///
/// Truth values read as 1 and 0 and null as NaN, since libraries switch between those forms.
public final class Json {
  /// A map, a list, [Numbers], a string or a double.
  private final Object value;

  private final String path;

  Json(Object value, String path) {
    this.value = value;
    this.path = path;
  }

  public boolean has(String key) {
    return value instanceof Map<?, ?> fields && fields.containsKey(key);
  }

  public Json get(String key) {
    Object field = map().get(key);
    if (field == null) {
      throw Refusal.damaged(pathOf(key) + " is missing");
    }
    return new Json(field, pathOf(key));
  }

  public Optional<Json> find(String key) {
    return map().containsKey(key) ? Optional.of(get(key)) : Optional.empty();
  }

  public Map<String, Json> fields() {
    Map<String, Json> fields = new LinkedHashMap<>();
    for (Object key : map().keySet()) {
      fields.put(key.toString(), get(key.toString()));
    }
    return fields;
  }

  public List<Json> items() {
    List<Json> items = new ArrayList<>();
    if (value instanceof List<?> list) {
      for (Object item : list) {
        items.add(item(item, items.size()));
      }
    } else if (value instanceof Numbers numbers) {
      for (int i = 0; i < numbers.size(); i++) {
        items.add(item(numbers.get(i), i));
      }
    } else {
      throw notA("a list");
    }
    return Collections.unmodifiableList(items);
  }

  /// The length of a list.
  public int size() {
    return value instanceof List<?> list ? list.size() : numbers().size();
  }

  /// One item of a list.
  public Json at(int index) {
    if (index >= size()) {
      throw Refusal.damaged(path + "[" + index + "] is missing");
    }
    return item(value instanceof List<?> list ? list.get(index) : numbers().get(index), index);
  }

  public Numbers numbers() {
    if (value instanceof Numbers numbers) {
      return numbers;
    }
    throw notA("a list of numbers");
  }

  /// A list of exactly `size` numbers.
  public Numbers numbers(long size) {
    if (numbers().size() != size) {
      throw Refusal.damaged(path + " has " + numbers().size() + " entries instead of " + size);
    }
    return numbers();
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (Json item : items()) {
      texts.add(item.text());
    }
    return List.copyOf(texts);
  }

  public boolean isList() {
    return value instanceof List<?> || value instanceof Numbers;
  }

  public boolean isText() {
    return value instanceof String;
  }

  public String text() {
    if (value instanceof String text) {
      return text;
    }
    throw notA("text");
  }

  /// A number, which may be written as text.
  public double number() {
    try {
      return value instanceof Double number ? number : Double.parseDouble(text());
    } catch (NumberFormatException | Refusal e) {
      throw notA("a number");
    }
  }

  public int integer() {
    double number = number();
    if ((int) number != number) {
      throw notA("a 32-bit whole number");
    }
    return (int) number;
  }

  /// A field that may be absent.
  public int integer(String key, int ifAbsent) {
    return map().containsKey(key) ? get(key).integer() : ifAbsent;
  }

  public boolean truth() {
    return integer() != 0;
  }

  private Map<?, ?> map() {
    if (value instanceof Map<?, ?> fields) {
      return fields;
    }
    throw notA("an object");
  }

  private Json item(Object item, int index) {
    return new Json(item, path + "[" + index + "]");
  }

  private String pathOf(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  private Refusal notA(String kind) {
    return Refusal.damaged((path.isEmpty() ? "the document" : path) + " is not " + kind);
  }
}
