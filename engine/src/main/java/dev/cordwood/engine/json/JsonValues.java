package dev.cordwood.engine.json;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Lets values that never were JSON text be read, and refused, as a document's are.
public final class JsonValues {
  private JsonValues() {}

  /// Takes maps, lists, arrays of `double` and `int`, strings, numbers, truth values and null.
  /// `path` stands for the value in messages.
  public static Json of(Object value, String path) {
    return new Json(converted(value), path);
  }

  private static Object converted(@Nullable Object value) {
    return switch (value) {
      case null -> Double.NaN;
      case Number number -> number.doubleValue();
      case Boolean truth -> truth ? 1.0 : 0.0;
      case double[] numbers -> converted(Arrays.stream(numbers).boxed().toList());
      case int[] numbers -> converted(Arrays.stream(numbers).boxed().toList());
      case List<?> list -> {
        ListBuilder items = new ListBuilder();
        list.forEach(item -> items.add(converted(item)));
        yield items.build();
      }
      case Map<?, ?> map -> {
        Map<String, Object> fields = new LinkedHashMap<>();
        map.forEach((key, field) -> fields.put(key.toString(), converted(field)));
        yield fields;
      }
      default -> value.toString();
    };
  }
}
