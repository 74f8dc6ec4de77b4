package dev.cordwood.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/// The relative links of a Markdown page, followed as GitHub follows them.
final class Links {
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern CODE_SPAN = Pattern.compile("`[^`]*`");
  private static final Pattern LINK = Pattern.compile("]\\((?<target>[^)\\s]+)[^)]*\\)");
  private static final Pattern ABSOLUTE = Pattern.compile("[a-z]+:.*");
  private static final Pattern HEADING = Pattern.compile("(?m)^#{1,6} +(?<text>.*\\S)");

  private Links() {}

  /// The targets of a page's relative links and images, as they are written.
  static List<String> in(Path page) throws IOException {
    return LINK.matcher(CODE_SPAN.matcher(proseOf(page)).replaceAll(""))
        .results()
        .map(link -> link.group("target"))
        .filter(ABSOLUTE.asMatchPredicate().negate())
        .toList();
  }

  /// Those that name no file, or no heading in it.
  static List<String> brokenIn(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (String target : in(page)) {
      String[] parts = target.split("#", 2);
      Path file = fileOf(page, target);
      if (!Files.exists(file) || (parts.length == 2 && !anchorsOf(file).contains(parts[1]))) {
        broken.add(target);
      }
    }
    return broken;
  }

  static Path fileOf(Path page, String target) {
    String name = target.split("#", 2)[0];
    return (name.isEmpty() ? page : page.resolveSibling(name)).normalize();
  }

  /// A heading's anchor is its text in lower case, without punctuation and with hyphens for spaces.
  /// One that repeats gets `-1`, `-2` and so on.
  private static Set<String> anchorsOf(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    Map<String, Integer> uses = new HashMap<>();
    for (String heading :
        HEADING.matcher(proseOf(page)).results().map(h -> h.group("text")).toList()) {
      String words = LINK.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
      String anchor = words.replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-');
      int earlier = uses.merge(anchor, 1, Integer::sum) - 1;
      anchors.add(earlier == 0 ? anchor : anchor + "-" + earlier);
    }
    return anchors;
  }

  private static String proseOf(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }
}
