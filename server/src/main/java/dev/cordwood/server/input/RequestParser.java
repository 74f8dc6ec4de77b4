package dev.cordwood.server.input;

import dev.cordwood.server.limits.RequestLimits;
import java.util.Arrays;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.core.json.UTF8StreamJsonParser;
import tools.jackson.core.sym.ByteQuadsCanonicalizer;
import tools.jackson.core.util.JsonRecyclerPools;

/// Jackson's parser of UTF-8, with the server's limits and a short cut through lists of numbers.
final class RequestParser extends UTF8StreamJsonParser {
  private static final Factory FACTORY = new Factory();
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private RequestParser(
      IOContext io,
      int features,
      int jsonFeatures,
      ByteQuadsCanonicalizer names,
      byte[] bytes,
      int start,
      int end) {
    super(
        ObjectReadContext.empty(),
        io,
        features,
        jsonFeatures,
        null,
        names,
        bytes,
        start,
        end,
        0,
        false);
  }

  static RequestParser of(byte[] bytes, int length) {
    int start = startOfText(bytes, length);
    return (RequestParser)
        FACTORY.createParser(ObjectReadContext.empty(), bytes, start, length - start);
  }

  /// Where the text begins, after any byte order mark.
  static int startOfText(byte[] bytes, int length) {
    int mark = BYTE_ORDER_MARK.length;
    return length >= mark && Arrays.equals(bytes, 0, mark, BYTE_ORDER_MARK, 0, mark) ? mark : 0;
  }

  /// If the list that has just begun is a [NumberList], adds its values and moves to its end.
  boolean takeNumberList(RequestCells cells) {
    int close = NumberList.read(_inputBuffer, _inputPtr, _inputEnd, cells);
    if (close < 0) {
      return false;
    }
    _inputPtr = close;
    nextToken();
    return true;
  }

  private static final class Factory extends JsonFactory {
    private static final long serialVersionUID = 1;

    /// Python writes a missing value as a bare `NaN`, which strict JSON lacks.
    Factory() {
      super(
          JsonFactory.builder()
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .recyclerPool(JsonRecyclerPools.threadLocalPool())
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxNestingDepth(RequestLimits.NESTING)
                      .maxNameLength(RequestLimits.NAME_CHARS)
                      .maxStringLength(RequestLimits.TEXT_CHARS)
                      .build()));
    }

    @Override
    protected JsonParser _createParser(
        ObjectReadContext unused, IOContext io, byte[] bytes, int start, int length) {
      ByteQuadsCanonicalizer names = _byteSymbolCanonicalizer.makeChild(_factoryFeatures);
      return new RequestParser(
          io, _streamReadFeatures, _formatReadFeatures, names, bytes, start, start + length);
    }
  }
}
