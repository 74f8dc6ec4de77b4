package dev.cordwood.engine.inspect;

import dev.cordwood.engine.labels.Spellings;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Puts a node in words, on one line.
public final class NodeWords {
  private static final int MAX_LISTED = 12;

  private final Model model;
  private final Features features;

  public NodeWords(Model model) {
    this.model = model;
    this.features = model.metadata().features();
  }

  public String describe(Node node) {
    String leaf = "leaf " + node.sourceId() + " = ";
    String words =
        switch (node.body()) {
          case Node.NumericSplit split ->
              question(split, " <= " + number(split.threshold()), split.zeroIsMissing());
          case Node.CategorySplit split -> question(split, " in " + members(split), false);
          case Node.Leaf constant -> leaf + constant.value();
          case Node.VectorLeaf vector -> leaf + Arrays.toString(vector.values());
          case Node.LinearLeaf linear ->
              leaf
                  + linear.constant()
                  + IntStream.range(0, linear.columns().length)
                      .mapToObj(
                          i -> " + " + linear.weights()[i] + " * " + name(linear.columns()[i]))
                      .collect(Collectors.joining());
        };
    return words.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?");
  }

  private String question(Node.Split split, String test, boolean zeroIsMissing) {
    String missing = zeroIsMissing ? "missing or zero" : "missing";
    return name(split.column())
        + test
        + " ("
        + missing
        + ": "
        + (split.missingGoesLeft() ? "yes" : "no")
        + ")";
  }

  private String members(Node.CategorySplit split) {
    List<String> labels = features.categories().getOrDefault(split.column(), List.of());
    String prefix = features.hashed().contains(split.column()) ? "hash " : "";
    Stream<String> members =
        Arrays.stream(split.members())
            .mapToObj(
                code ->
                    code >= 0 && code < labels.size()
                        ? labels.get((int) code)
                        : prefix + Spellings.of(code));
    return "{" + firstOf(members, split.members().length) + "}";
  }

  private String name(int column) {
    if (column < features.count()) {
      return features.name(column);
    }
    String kind = model.counters().count() > 0 ? "counter" : "derived value";
    List<Integer> sources = model.sources(column);
    String names = firstOf(sources.stream().map(features::name), sources.size());
    return kind + " " + (column - features.count()) + " of (" + names + ")";
  }

  private static String firstOf(Stream<String> words, int count) {
    String rest = count > MAX_LISTED ? " and " + (count - MAX_LISTED) + " more" : "";
    return words.limit(MAX_LISTED).collect(Collectors.joining(", ", "", rest));
  }

  private static String number(double value) {
    return (float) value == value ? Float.toString((float) value) : Double.toString(value);
  }
}
