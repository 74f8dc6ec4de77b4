package dev.cordwood.table.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Turns bytes into text without guessing a code page.
///
/// A byte that is not valid in the encoding becomes a lone surrogate that remembers it. Most such
/// bytes sit in columns that nobody reads. Where one matters, [#readings] offers what each common
/// code page would make of it, and a reading is taken only when it is a name or label that was
/// expected.
public final class Decoding extends Reader {
  public static final String NOT_UTF_8 =
      "is not valid in the file's encoding; name that with --encoding, such as windows-1252";

  private static final char ESCAPE = 0xDC00;

  private static final List<String> CODE_PAGES =
      List.of(
          "windows-1252",
          "windows-1250",
          "windows-1251",
          "windows-1253",
          "windows-1254",
          "windows-1257",
          "GBK",
          "windows-31j",
          "x-windows-949",
          "Big5");

  private record Mark(String bytes, String encoding) {}

  private static final List<Mark> MARKS =
      List.of(
          new Mark("\u00EF\u00BB\u00BF", "UTF-8"),
          new Mark("\u00FF\u00FE\0\0", "UTF-32LE"),
          new Mark("\0\0\u00FE\u00FF", "UTF-32BE"),
          new Mark("\u00FF\u00FE", "UTF-16LE"),
          new Mark("\u00FE\u00FF", "UTF-16BE"));

  private final InputStream in;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private boolean ended;

  private Decoding(InputStream in, Charset encoding) {
    this.in = in;
    this.decoder = encoding.newDecoder();
  }

  /// `head` is the stream's first bytes, one character each. A byte-order mark beats `declared`.
  public static Reader open(InputStream in, String head, @Nullable Charset declared)
      throws IOException {
    for (Mark mark : MARKS) {
      if (head.startsWith(mark.bytes())) {
        in.skipNBytes(mark.bytes().length());
        return new Decoding(in, Charset.forName(mark.encoding()));
      }
    }
    if (declared == null && head.matches("(?s)([^\0]\0){2}.*|(\0[^\0]){2}.*")) {
      return new Decoding(in, Charset.forName(head.charAt(0) == 0 ? "UTF-16BE" : "UTF-16LE"));
    }
    return new Decoding(in, declared == null ? UTF_8 : declared);
  }

  public static boolean isUndecoded(String text) {
    return text.codePoints().anyMatch(Decoding::isEscape);
  }

  /// The text itself when it decoded, else what each code page makes of its bytes.
  public static List<String> readings(String text) {
    if (!isUndecoded(text)) {
      return List.of(text);
    }
    ByteArrayOutputStream original = new ByteArrayOutputStream();
    text.codePoints()
        .forEach(
            point ->
                original.writeBytes(
                    isEscape(point)
                        ? new byte[] {(byte) point}
                        : Character.toString(point).getBytes(UTF_8)));
    return CODE_PAGES.stream()
        .filter(Charset::isSupported)
        .map(page -> original.toString(Charset.forName(page)))
        .toList();
  }

  /// Needs room for two characters, a surrogate pair.
  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    CharBuffer out = CharBuffer.wrap(into, offset, length);
    while (out.position() == offset) {
      CoderResult result = decoder.decode(bytes, out, ended);
      if (result.isError() && out.hasRemaining()) {
        out.put((char) (ESCAPE | (bytes.get() & 0xFF)));
      } else if (result.isOverflow()) {
        break;
      } else if (out.position() == offset) {
        if (ended) {
          return -1;
        }
        refill();
      }
    }
    return out.position() - offset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void refill() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < 0;
    bytes.position(bytes.position() + Math.max(0, read)).flip();
  }

  private static boolean isEscape(int codePoint) {
    return (codePoint & ~0xFF) == ESCAPE;
  }
}
