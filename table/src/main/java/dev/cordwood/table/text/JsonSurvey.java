package dev.cordwood.table.text;

import dev.cordwood.table.TableException;
import dev.cordwood.table.read.ColumnNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/// Finds the columns of JSON records: one for each place that holds a value, or only ever null.
final class JsonSurvey {
  /// The places of a table, numbered, and the names of its columns.
  ///
  /// @param alwaysNull those that have had no value, and so may yet turn out to be nested
  record Columns(JsonPlace root, List<String> names, List<String> alwaysNull) {}

  private static final int MAX_PLACES = 100_000;
  private static final int MAX_NAME_CHARS = 1000;

  private final String name;
  private final JsonPlace root = new JsonPlace("", 0);
  private int placeCount;
  private int valueCount;
  private int valuesChecked;
  private long recordCount;

  JsonSurvey(String name) {
    this.name = name;
  }

  static Columns named(List<String> names) {
    return new Columns(new JsonPlace("", 0), names, List.of());
  }

  void add(JsonCutter.Run run) {
    char[] chars = run.text().content().toCharArray();
    for (JsonCutter.Span record : run.records()) {
      recordCount++;
      try (JsonParser parser = JsonDecoder.parser(chars, record)) {
        if (parser.nextToken() == JsonToken.START_OBJECT) {
          addKeys(parser, root);
        }
      } catch (JacksonException invalid) {
        // The real read reports it.
      }
    }
  }

  /// Whether the records so far have brought a value of the last of these columns.
  boolean hasJustFound(Collection<String> wanted) {
    if (wanted.isEmpty() || valuesChecked == valueCount) {
      return false;
    }
    valuesChecked = valueCount;
    Columns columns = columns();
    List<String> names = new ArrayList<>(columns.names());
    names.removeAll(Set.copyOf(columns.alwaysNull()));
    ColumnNames found = new ColumnNames(names, names);
    return wanted.stream().noneMatch(column -> found.matching(column).isEmpty());
  }

  /// Whether there is one record, which looks like a whole table: by columns, as pandas writes by
  /// default, or with the rows under a key.
  boolean isOneDocument() {
    Collection<JsonPlace> keys = root.keys.values();
    return recordCount == 1
        && ((keys.size() > 1 && keys.stream().allMatch(JsonPlace::hasParts))
            || keys.stream().anyMatch(key -> key.elements.stream().anyMatch(JsonPlace::hasParts)));
  }

  Columns columns() {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    List<String> alwaysNull = new ArrayList<>();
    root.parts().forEach(key -> number(key, numbers, alwaysNull));
    return new Columns(root, List.copyOf(numbers.keySet()), alwaysNull);
  }

  private static void number(
      JsonPlace place, Map<String, Integer> numbers, List<String> alwaysNull) {
    place.column = JsonPlace.NO_COLUMN;
    if (place.hasValue || !place.hasParts()) {
      numbers.putIfAbsent(place.name, numbers.size());
      place.column = numbers.getOrDefault(place.name, JsonPlace.NO_COLUMN);
    }
    if (place.hasParts()) {
      place.parts().forEach(part -> number(part, numbers, alwaysNull));
    } else if (!place.hasValue) {
      alwaysNull.add(place.name);
    }
  }

  private void addKeys(JsonParser parser, JsonPlace object) {
    JsonPlace previous = null;
    for (String key; (key = parser.nextName()) != null; ) {
      JsonPlace place = object.keys.get(key);
      if (place == null) {
        place = newPlace(object.nameOf(key));
        object.keys.put(key, place);
      }
      place.cameAfter(previous);
      previous = place;
      addValue(parser, parser.nextToken(), place);
    }
  }

  private void addValue(JsonParser parser, @Nullable JsonToken token, JsonPlace place) {
    if (token == JsonToken.START_OBJECT) {
      addKeys(parser, place);
    } else if (token == JsonToken.START_ARRAY) {
      JsonToken element;
      for (int i = 0; (element = parser.nextToken()) != JsonToken.END_ARRAY; i++) {
        if (i == place.elements.size()) {
          place.elements.add(newPlace(place.nameOf(i)));
        }
        addValue(parser, element, place.elements.get(i));
      }
    } else if (!place.hasValue) {
      place.hasValue = !JsonDecoder.isMissing(parser, token);
      valueCount += place.hasValue ? 1 : 0;
    }
  }

  private JsonPlace newPlace(String placeName) {
    if (++placeCount > MAX_PLACES) {
      throw new TableException(
          "%s has more keys and array elements than the limit of %d by record %d; %s"
              .formatted(name, MAX_PLACES, recordCount, JsonCutter.NOT_RECORDS));
    }
    if (placeName.length() > MAX_NAME_CHARS) {
      throw new TableException(
          "%s: record %d has a key whose full name is longer than the limit of %d characters"
              .formatted(name, recordCount, MAX_NAME_CHARS));
    }
    return new JsonPlace(placeName, placeCount);
  }
}
