package dev.cordwood.engine.importer.lightgbm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.json.DecimalScanner;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/// One block of `key=value` lines: the header or a tree.
final class Block {
  private final Map<String, String> values = new HashMap<>();
  private final DecimalScanner decimals = new DecimalScanner();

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
    double[] numbers = count == 0 && !has(key) ? new double[0] : numbersIfExactly(key, count);
    if (numbers == null) {
      throw Refusal.damaged(key + " has " + words(key).size() + " entries instead of " + count);
    }
    return numbers;
  }

  /// `count` numbers that do not affect scores; NaN where the file lacks them.
  double[] statistics(String key, int count) {
    double[] numbers = has(key) ? numbersIfExactly(key, count) : null;
    if (numbers == null) {
      numbers = new double[count];
      Arrays.fill(numbers, Double.NaN);
    }
    return numbers;
  }

  /// Null if the line has another number of words.
  private double @Nullable [] numbersIfExactly(String key, long count) {
    String text = text(key);
    if (count < 0 || count > text.length()) {
      return null;
    }
    byte[] line = text.concat(" ").getBytes(UTF_8);
    double[] numbers = new double[(int) count];
    int found = 0;
    for (int at = 0; at < line.length; at++) {
      if (line[at] != ' ') {
        at = decimals.scan(line, at, /* float32= */ false);
        if (at == DecimalScanner.NONE || line[at] != ' ' || found == numbers.length) {
          return unusualNumbers(key, count);
        }
        numbers[found++] = decimals.value();
      }
    }
    return found == count ? numbers : null;
  }

  /// As [#numbersIfExactly], for a line that has other words than plain decimals, such as `inf`.
  private double @Nullable [] unusualNumbers(String key, long count) {
    List<String> words = words(key);
    return words.size() == count
        ? words.stream().mapToDouble(word -> number(key, word)).toArray()
        : null;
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
