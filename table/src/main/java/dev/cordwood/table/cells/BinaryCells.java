package dev.cordwood.table.cells;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;

/// Carries a Parquet file's raw bytes as text, and back. Bytes that spell text are that text, as
/// old writers do not mark their strings. Others are `\x` and their hex digits, as in PostgreSQL.
public final class BinaryCells {
  private static final String PREFIX = "\\x";
  private static final Pattern HEX = Pattern.compile("\\\\x(?:[0-9a-f]{2})*+");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\t\r\n]]");

  private BinaryCells() {}

  public static String toText(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    boolean isText =
        Arrays.equals(text.getBytes(UTF_8), bytes)
            && !CONTROL.matcher(text).find()
            && !HEX.matcher(text).matches();
    return isText ? text : PREFIX + HexFormat.of().formatHex(bytes);
  }

  public static byte[] toBytes(String cell) {
    return HEX.matcher(cell).matches()
        ? HexFormat.of().parseHex(cell, PREFIX.length(), cell.length())
        : cell.getBytes(UTF_8);
  }
}
