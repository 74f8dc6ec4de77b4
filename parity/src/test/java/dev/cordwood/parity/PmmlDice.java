package dev.cordwood.parity;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Random choices, and the XML that the random PMML documents are made of.
final class PmmlDice {
  private final Random random;

  PmmlDice(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  static String tag(String name, String attributes, String... content) {
    return "<%s %s>%s</%s>\n".formatted(name, attributes, String.join("", content), name);
  }

  static String document(String... parts) {
    return tag(
        "PMML",
        "xmlns='http://www.dmg.org/PMML-4_4' version='4.4'",
        "<Header/>",
        String.join("", parts));
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int count) {
    return below(count) == 0;
  }

  String of(String... choices) {
    return choices[below(choices.length)];
  }

  <T> T of(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  /// Some text in one case of `count`, and else none.
  String maybe(int count, String text) {
    return oneIn(count) ? " " + text + " " : "";
  }

  String several(int least, int most, Supplier<String> part) {
    return Stream.generate(part).limit(least + below(most - least + 1)).collect(joining());
  }

  /// Eighths add up exactly, so that a later comparison cannot hang on rounding.
  String eighths() {
    return Double.toString((below(65) - 32) / 8.0);
  }
}
