package dev.cordwood.table.read;

import java.util.Collection;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// In every format, a list's elements are named `list[0]`, `list[1]`..., and a struct's fields
/// `a.b`.
public final class NestedNames {
  private static final Pattern ELEMENT = Pattern.compile("(.*)\\[(\\d{1,9})]", Pattern.DOTALL);

  private NestedNames() {}

  public static boolean isInside(String name, String outer) {
    return name.startsWith(outer)
        && (name.startsWith(".", outer.length()) || name.startsWith("[", outer.length()));
  }

  /// Null if the name is no element's.
  public static @Nullable String listOf(String name) {
    Matcher element = ELEMENT.matcher(name);
    return element.matches() ? element.group(1) : null;
  }

  /// How wide a list must be to have all its elements that are among `names`.
  public static int width(String list, Collection<String> names) {
    int width = 0;
    for (String name : names) {
      Matcher element = ELEMENT.matcher(name);
      if (element.matches() && element.group(1).equals(list)) {
        width = Math.max(width, Integer.parseInt(element.group(2)) + 1);
      }
    }
    return width;
  }
}
