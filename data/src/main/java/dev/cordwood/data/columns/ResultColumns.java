package dev.cordwood.data.columns;

import java.util.List;
import java.util.stream.IntStream;

/// What the columns and cells of results are called, whichever model gave them.
public final class ResultColumns {
  private ResultColumns() {}

  /// The name itself for one result, and else with each number from 0.
  public static List<String> numbered(String name, int count) {
    return count == 1
        ? List.of(name)
        : IntStream.range(0, count).mapToObj(i -> name + "_" + i).toList();
  }

  /// The names to write in place of class numbers; none if they are those numbers.
  public static List<String> ofClasses(List<String> names) {
    return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("" + i))
        ? List.of()
        : names;
  }
}
