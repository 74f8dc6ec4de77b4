package dev.cordwood.trainer.tuning;

import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/// Reads settings from text: a JSON object, or lines of `name = value` as in LightGBM's and
/// XGBoost's configuration files. Methods throw [IllegalArgumentException].
final class SettingsFile {
  private SettingsFile() {}

  static List<Map.Entry<String, Object>> entries(String contents) {
    String text = contents.replaceFirst("^\\x{FEFF}", "");
    return text.stripLeading().startsWith("{") ? ofJson(text) : ofLines(text);
  }

  private static List<Map.Entry<String, Object>> ofJson(String text) {
    try (JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(), text)) {
      json.nextToken();
      List<Map.Entry<String, Object>> entries = fields(json);
      if (json.nextToken() != null) {
        throw new IllegalArgumentException("there is more after the JSON object");
      }
      return entries;
    } catch (JacksonException malformed) {
      String place =
          malformed.getLocation() == null ? "" : " in line " + malformed.getLocation().getLineNr();
      throw new IllegalArgumentException(
          "the JSON is malformed" + place + ": " + malformed.getOriginalMessage(), malformed);
    }
  }

  private static List<Map.Entry<String, Object>> fields(JsonParser json) {
    List<Map.Entry<String, Object>> entries = new ArrayList<>();
    for (String name = json.nextName(); name != null; name = json.nextName()) {
      // Python's libraries write null for a setting that was left to its default.
      if (json.nextToken() != JsonToken.VALUE_NULL) {
        entries.add(Map.entry(name, value(json)));
      }
    }
    return entries;
  }

  private static Object value(JsonParser json) {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields(json).forEach(field -> fields.put(field.getKey(), field.getValue()));
      return fields;
    }
    if (json.currentToken() != JsonToken.START_ARRAY) {
      return json.getString();
    }
    List<Object> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(json));
    }
    return items;
  }

  private static List<Map.Entry<String, Object>> ofLines(String text) {
    List<Map.Entry<String, Object>> entries = new ArrayList<>();
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("(^|\\s)#.*", "").strip();
      String[] parts = line.split("\\s*[=:]\\s*", 2);
      if (parts.length == 2) {
        entries.add(Map.entry(parts[0], parts[1].replaceFirst("^\"(.*)\"$", "$1")));
      } else if (!line.isEmpty()) {
        throw new IllegalArgumentException(
            "line %d is not of the form NAME = VALUE: %s".formatted(i + 1, Refusal.quote(line)));
      }
    }
    return entries;
  }
}
