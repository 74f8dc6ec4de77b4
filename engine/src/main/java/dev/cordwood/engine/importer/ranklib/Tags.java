package dev.cordwood.engine.importer.ranklib;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/// The tags of a RankLib file, one at a time. It only looks like XML: it has comments of its own,
/// and a random forest has many roots.
final class Tags {
  private static final int END = -1;
  private static final int MAX_TOKEN_LENGTH = 10_000;
  private static final int MAX_KEPT_COMMENTS = 20;

  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private final List<String> comments = new ArrayList<>();
  private int at;
  private int end;
  private int line = 1;

  Tags(Reader in) {
    this.in = in;
  }

  /// The first lines that start with `#`, without that.
  List<String> comments() {
    return comments;
  }

  /// Whether anything but comments and white space follows.
  boolean hasNext() throws IOException {
    for (int next = peek(); next != END; next = peek()) {
      if (next == '#') {
        String comment = upTo('\n');
        if (comments.size() < MAX_KEPT_COMMENTS) {
          comments.add(comment.replaceFirst("#+", "").strip());
        }
      } else if (next > ' ' && next != '\uFEFF') {
        return true;
      } else {
        take();
      }
    }
    return false;
  }

  /// What the next tag has between its angle brackets.
  String next() throws IOException {
    if (!hasNext()) {
      throw cutShort();
    }
    if (take() != '<') {
      throw damaged("text stands where a tag belongs");
    }
    String tag = upTo('>');
    if (take() == END) {
      throw cutShort();
    }
    return tag.strip();
  }

  /// Takes a tag of that name, and gives all of it.
  String expect(String name) throws IOException {
    String tag = next();
    if (!is(tag, name)) {
      throw damaged(Refusal.quote("<" + tag + ">") + " stands where <" + name + "> belongs");
    }
    return tag;
  }

  static boolean is(String tag, String name) {
    return tag.startsWith(name)
        && (tag.length() == name.length() || tag.charAt(name.length()) <= ' ');
  }

  /// The number in an element whose start was just taken, and then its end.
  float number(String name) throws IOException {
    String text = upTo('<');
    expect("/" + name);
    return parse(text);
  }

  float parse(String text) {
    try {
      return Float.parseFloat(text);
    } catch (NumberFormatException e) {
      throw damaged(Refusal.quote(text.strip()) + " is no number");
    }
  }

  Refusal damaged(String problem) {
    return Refusal.damaged(problem).in("line " + line);
  }

  private Refusal cutShort() {
    return damaged("it is cut short");
  }

  private String upTo(char stop) throws IOException {
    StringBuilder text = new StringBuilder();
    while (peek() != stop && peek() != END) {
      text.append((char) take());
      Limits.check(text.length(), MAX_TOKEN_LENGTH, "or more characters in one tag or comment");
    }
    return text.toString();
  }

  private int peek() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, in.read(buffer));
    }
    return at == end ? END : buffer[at];
  }

  private int take() throws IOException {
    int next = peek();
    at += next == END ? 0 : 1;
    line += next == '\n' ? 1 : 0;
    return next;
  }
}
