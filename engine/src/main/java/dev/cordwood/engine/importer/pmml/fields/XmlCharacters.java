package dev.cordwood.engine.importer.pmml.fields;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Decodes an XML document. The JDK's parser could, but it prints bad bytes to standard error, and
/// buffers a tag of any length.
final class XmlCharacters extends Reader {
  private static final int HEAD_BYTES = 256;
  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([^\"']*)");

  private final Charset charset;
  private final Reader decoded;
  private boolean hasBegun;
  private int sinceToken;

  XmlCharacters(InputStream stream) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, HEAD_BYTES);
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    charset = charsetOf(new String(head, ISO_8859_1));
    decoded = new InputStreamReader(in, charset.newDecoder());
  }

  /// Notes that the parser has handed over all that it held.
  void endToken() {
    sinceToken = 0;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    try {
      int count =
          hasBegun || length == 0 ? decoded.read(into, offset, length) : begin(into, offset);
      sinceToken += Math.max(0, count);
      Limits.check(sinceToken, PmmlLimits.MAX_TOKEN_CHARACTERS, "or more characters in one tag");
      return count;
    } catch (CharacterCodingException e) {
      throw Refusal.damaged("its bytes are not in its encoding, " + charset);
    } catch (IOException e) {
      // The parser would take a gzip stream that is cut short for the document's end.
      throw new UncheckedIOException(e);
    }
  }

  /// The stream stays open, as it is the caller's.
  @Override
  public void close() {}

  /// Skips a byte-order mark and white space, which the parser allows before no declaration.
  private int begin(char[] into, int offset) throws IOException {
    hasBegun = true;
    int first = decoded.read();
    while (first == '\uFEFF' || Character.isWhitespace(first)) {
      first = decoded.read();
    }
    into[offset] = (char) first;
    return first < 0 ? -1 : 1;
  }

  private static Charset charsetOf(String head) {
    if (head.startsWith("\u00FF\u00FE") || head.startsWith("<\0")) {
      return UTF_16LE;
    } else if (head.startsWith("\u00FE\u00FF") || head.startsWith("\0<")) {
      return UTF_16BE;
    }
    Matcher declared = DECLARED_ENCODING.matcher(head);
    // Text that was saved again as UTF-8 often keeps the declaration of a string in memory.
    if (!declared.lookingAt() || declared.group(1).equalsIgnoreCase("UTF-16")) {
      return UTF_8;
    }
    try {
      return Charset.forName(declared.group(1));
    } catch (IllegalArgumentException e) {
      throw Refusal.unsupported(
          "its encoding " + Refusal.quote(declared.group(1)) + " is unknown; save it as UTF-8");
    }
  }
}
