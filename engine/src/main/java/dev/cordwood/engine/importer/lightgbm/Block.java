package dev.cordwood.engine.importer.lightgbm;

import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.stream.DoubleStream;
import tools.jackson.core.io.NumberInput;

/// One block of `key=value` lines: the header or a tree.
final class Block {
  private final Map<String, String> values = new HashMap<>();

  /// A line without `=` is a flag.
  void addLine(String line) {
    int equals = line.indexOf('=');
    String key = equals < 0 ? line : line.substring(0, equals);
    if (values.put(key, equals < 0 ? "" : line.substring(equals + 1)) != null) {
      throw Refusal.damaged(Refusal.quote(key) + " occurs twice in one block");
    }
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  String text(String key) {
    String value = values.get(key);
    if (value == null) {
      throw Refusal.damaged("the line '" + key + "=' is missing");
    }
    return value;
  }

  List<String> words(String key) {
    List<String> words = new ArrayList<>();
    for (StringTokenizer all = new StringTokenizer(text(key), " "); all.hasMoreTokens(); ) {
      words.add(all.nextToken());
    }
    return words;
  }

  int integer(String key) {
    return integers(key, 1)[0];
  }

  int integer(String key, int ifAbsent) {
    return has(key) ? integer(key) : ifAbsent;
  }

  int[] integers(String key, long count) {
    double[] numbers = numbers(key, count);
    int[] integers = new int[numbers.length];
    for (int i = 0; i < integers.length; i++) {
      integers[i] = (int) numbers[i];
      if (integers[i] != numbers[i]) {
        throw Refusal.damaged(key + " holds " + numbers[i] + ", which is no 32-bit whole number");
      }
    }
    return integers;
  }

  /// Exactly `count` numbers. A list of none may be left out.
  double[] numbers(String key, long count) {
    List<String> words = count == 0 && !has(key) ? List.of() : words(key);
    if (words.size() != count) {
      throw Refusal.damaged(key + " has " + words.size() + " entries instead of " + count);
    }
    return words.stream().mapToDouble(word -> number(key, word)).toArray();
  }

  /// `count` numbers that do not affect scores; NaN where the file lacks them.
  double[] statistics(String key, int count) {
    if (has(key) && words(key).size() == count) {
      return numbers(key, count);
    }
    return DoubleStream.generate(() -> Double.NaN).limit(count).toArray();
  }

  static double number(String key, String word) {
    try {
      return NumberInput.parseDouble(word, true);
    } catch (NumberFormatException e) {
      return switch (word.toLowerCase(Locale.ROOT)) {
        case "inf", "infinity" -> Double.POSITIVE_INFINITY;
        case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
        case "nan", "-nan" -> Double.NaN;
        default ->
            throw Refusal.damaged(key + " holds " + Refusal.quote(word) + ", which is no number");
      };
    }
  }
}
