package dev.cordwood.server.http;

import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/// A `Content-Encoding`.
enum ContentCoding {
  IDENTITY,
  GZIP,
  DEFLATE;

  /// A smaller reply is sent sooner than it is compressed.
  private static final int WORTHWHILE_BYTES = 16 << 10;

  private static final int BUFFER_BYTES = 8192;

  static ContentCoding ofRequest(@Nullable String contentEncoding) {
    if (contentEncoding == null) {
      return IDENTITY;
    }
    return Arrays.stream(values())
        .filter(each -> each.name().equalsIgnoreCase(contentEncoding))
        .findFirst()
        .orElseThrow(
            () ->
                new RequestFailure(
                    ReplyStatus.WRONG_MEDIA_TYPE,
                    "the Content-Encoding must be gzip or deflate, not " + quote(contentEncoding)));
  }

  /// `accepted` is asked only if the reply is large.
  static ContentCoding forReply(int size, Supplier<List<String>> accepted) {
    List<String> names = size < WORTHWHILE_BYTES ? List.of() : accepted.get();
    for (String name : names) {
      if (name.equalsIgnoreCase("gzip") || name.equalsIgnoreCase("deflate")) {
        return ofRequest(name);
      }
    }
    return IDENTITY;
  }

  String headerValue() {
    return name().toLowerCase(Locale.ROOT);
  }

  /// It stops at the limit, however much more a small body would grow to.
  void expand(Bytes body, Bytes into, RequestLimits limits) {
    InputStream packed = new ByteArrayInputStream(body.array(), 0, body.size());
    try (InputStream in =
        this == GZIP
            ? new GZIPInputStream(packed, BUFFER_BYTES)
            : new InflaterInputStream(packed)) {
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count; (count = in.read(buffer)) >= 0; ) {
        limits.checkBodyBytes((long) into.size() + count);
        into.write(buffer, 0, count);
      }
    } catch (IOException damaged) {
      throw RequestFailure.bad("the body is not valid " + headerValue() + " data");
    }
  }

  void compress(Bytes body, Bytes into) {
    try (OutputStream out = this == GZIP ? new FastGzip(into) : new FastDeflate(into)) {
      out.write(body.array(), 0, body.size());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private static final class FastDeflate extends DeflaterOutputStream {
    FastDeflate(OutputStream out) {
      super(out);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
