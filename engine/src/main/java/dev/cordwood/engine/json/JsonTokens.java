package dev.cordwood.engine.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/// The punctuation, strings and numbers of JSON in UTF-8, read through a small buffer.
final class JsonTokens {
  static final int END = -1;

  private static final int MAX_NUMBER_LENGTH = 1000;
  private static final int MAX_STRING_LENGTH = 100_000_000;

  /// Holds any number, with its signs, point and `e`.
  private static final int LOOKAHEAD = MAX_NUMBER_LENGTH + 8;

  private static final int BUFFER_BYTES = 1 << 15;
  private static final int MAX_SHARED_NAMES = 1000;
  private static final int LONGEST_QUOTED_WORD = 40;
  private static final double TWO_TO_53 = 0x1p53;

  private final InputStream in;
  private final DecimalScanner decimals = new DecimalScanner();
  private final Map<String, String> names = new HashMap<>();

  /// A zero follows the last byte, and ends every loop over it.
  private final byte[] bytes = new byte[BUFFER_BYTES + 1];

  private int at;
  private int end;
  private boolean drained;
  private long bytesDropped;
  private long line = 1;
  private long lineStart;

  JsonTokens(InputStream in) throws IOException {
    this.in = in;
    fill();
    if (bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF) {
      at = 3;
    }
  }

  /// Skips white space, and returns the next byte without taking it, or [#END].
  int peek() throws IOException {
    while (true) {
      fill();
      int next = bytes[at] & 0xFF;
      if (next == '\n') {
        line++;
        lineStart = bytesDropped + at + 1;
      } else if (next != ' ' && next != '\t' && next != '\r') {
        return at < end ? next : END;
      }
      at++;
    }
  }

  /// Takes that mark if it is next.
  boolean take(char mark) throws IOException {
    boolean found = peek() == mark;
    at += found ? 1 : 0;
    return found;
  }

  void expect(char mark, String wanted) throws IOException {
    if (!take(mark)) {
      throw unexpected(wanted);
    }
  }

  /// Adds the plain numbers that come next, each with its comma. It may stop before any item, and
  /// leaves the last of a list.
  void takeNumbers(ListBuilder items, boolean float32) {
    for (int stop = end - LOOKAHEAD; at < stop; ) {
      int after = decimals.scan(bytes, at, float32);
      double value = scanned();
      if (after == DecimalScanner.NONE
          || bytes[after] != ','
          || after - at > MAX_NUMBER_LENGTH
          || Math.abs(value) >= TWO_TO_53) {
        return;
      }
      items.addNumber(value);
      at = after + 1;
    }
  }

  /// Takes a number, a truth value or null, after [#peek], and returns how it is spelled.
  String scalarText() {
    int start = at;
    scalar(false);
    return new String(bytes, start, at - start, ISO_8859_1);
  }

  /// Takes a number, a truth value or null, after [#peek].
  double scalar(boolean float32) {
    int after = decimals.scan(bytes, at, float32);
    if (after == DecimalScanner.NONE) {
      return word();
    }
    if (after - at > MAX_NUMBER_LENGTH) {
      throw pastLimit("a number has over " + MAX_NUMBER_LENGTH + " characters");
    }
    at = after;
    return scanned();
  }

  /// As [#scalar], for an item of a list, which keeps all the bits of a 64-bit integer.
  void addScalar(ListBuilder items, boolean float32) {
    int start = at;
    double value = scalar(float32);
    if (Math.abs(value) >= TWO_TO_53 && Double.isFinite(value) && decimals.isWhole()) {
      try {
        items.addLong(Long.parseLong(new String(bytes, start, at - start, ISO_8859_1)));
        return;
      } catch (NumberFormatException tooLarge) {
        // It is a float64 like any other.
      }
    }
    items.addNumber(value);
  }

  /// A field's name. Every tree of a model repeats the same few, so they are shared.
  String name() throws IOException {
    if (peek() != '"') {
      throw unexpected("a name in double quotes");
    }
    String name = string();
    String known = names.size() < MAX_SHARED_NAMES ? names.putIfAbsent(name, name) : null;
    return known == null ? name : known;
  }

  /// Takes a string, after [#peek] has shown its opening quote.
  String string() throws IOException {
    at++;
    String run = plainRun();
    if (bytes[at] == '"') {
      at++;
      return run;
    }
    StringBuilder text = new StringBuilder(run);
    for (fill(); bytes[at] != '"'; fill()) {
      if (bytes[at] == '\\') {
        text.append(escaped());
      } else if (bytes[at] >= 0 && bytes[at] < ' ') {
        throw unexpected("the rest of a string");
      } else {
        text.append(plainRun());
      }
      if (text.length() > MAX_STRING_LENGTH) {
        throw pastLimit("a string has over " + MAX_STRING_LENGTH + " characters");
      }
    }
    at++;
    return text.toString();
  }

  /// The refusal of whatever is next.
  Refusal unexpected(String wanted) {
    if (at >= end) {
      return cutShort();
    }
    int found = bytes[at] & 0xFF;
    String shown =
        found > ' ' && found < 0x7F
            ? "'" + (char) found + "'"
            : "byte 0x" + Integer.toHexString(found);
    return invalid(shown + " stands where " + wanted + " belongs");
  }

  String place() {
    return " at line " + line + ", column " + (bytesDropped + at - lineStart + 1);
  }

  static Refusal pastLimit(String excess) {
    return Refusal.unsupported("the JSON is past a limit: " + excess);
  }

  /// Integers have no negative zero.
  private double scanned() {
    return decimals.isWhole() ? decimals.value() + 0.0 : decimals.value();
  }

  private double word() {
    int after = at;
    while (after - at < LONGEST_QUOTED_WORD && isInWord(bytes[after])) {
      after++;
    }
    String word = new String(bytes, at, after - at, ISO_8859_1);
    double value =
        switch (word) {
          case "true" -> 1;
          case "false" -> 0;
          case "null", "NaN" -> Double.NaN;
          case "Infinity", "+Infinity", "+INF" -> Double.POSITIVE_INFINITY;
          case "-Infinity", "-INF" -> Double.NEGATIVE_INFINITY;
          case "" -> throw unexpected("a value");
          default -> throw after == end ? cutShort() : invalid("'" + word + "' is no value");
        };
    at = after;
    return value;
  }

  private static boolean isInWord(byte next) {
    return next > 0 && (Character.isLetterOrDigit(next) || "+-._".indexOf(next) >= 0);
  }

  /// Takes the buffer's characters up to a quote, a backslash or a control character.
  private String plainRun() {
    int start = at;
    int after = start;
    int highBits = 0;
    for (int next; ((next = bytes[after]) >= ' ' || next < 0) && next != '"' && next != '\\'; ) {
      highBits |= next;
      after++;
    }
    if (highBits >= 0) {
      at = after;
      return new String(bytes, start, after - start, ISO_8859_1);
    }
    if (after == end && drained) {
      at = end;
      throw cutShort();
    }
    // The buffer may end inside its last character, which is therefore left for the next run.
    for (int lead = end - 1; after == end && lead >= Math.max(start, end - 3); lead--) {
      after = (bytes[lead] & 0xC0) == 0xC0 ? lead : after;
    }
    at = after;
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, after - start)).toString();
    } catch (CharacterCodingException e) {
      throw Refusal.damaged("the JSON is not valid Unicode");
    }
  }

  private char escaped() {
    int simple = "\"\\/bfnrt".indexOf(bytes[++at]);
    if (simple >= 0) {
      at++;
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    if (bytes[at] != 'u') {
      throw unexpected("an escape");
    }
    int code = 0;
    for (int last = at++ + 4; at <= last; at++) {
      if (!HexFormat.isHexDigit(bytes[at])) {
        throw unexpected("a hexadecimal digit");
      }
      code = code << 4 | HexFormat.fromHexDigit(bytes[at]);
    }
    return (char) code;
  }

  /// Afterwards the buffer holds [#LOOKAHEAD] bytes, or all that are left.
  private void fill() throws IOException {
    if (end - at < LOOKAHEAD && !drained) {
      System.arraycopy(bytes, at, bytes, 0, end - at);
      bytesDropped += at;
      end -= at;
      at = 0;
      end += in.readNBytes(bytes, end, BUFFER_BYTES - end);
      drained = end < BUFFER_BYTES;
      bytes[end] = 0;
    }
  }

  private Refusal cutShort() {
    return Refusal.damaged("the JSON is cut short" + place());
  }

  private Refusal invalid(String problem) {
    return Refusal.damaged("invalid JSON" + place() + " (" + problem + ")");
  }
}
