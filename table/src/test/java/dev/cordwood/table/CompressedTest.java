package dev.cordwood.table;

import static dev.cordwood.table.Tables.assertRefused;
import static dev.cordwood.table.Tables.numbers;
import static dev.cordwood.table.Tables.open;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Compressed tables, and files that are none.
class CompressedTest {
  static byte[] compress(String kind, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (kind) {
          case "gzip" -> new GZIPOutputStream(bytes);
          case "bzip2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> new ZstdOutputStream(bytes).setChecksum(true);
        }) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  /// As in a pipe, nothing is available at the end of the first.
  private static Table joined(byte[] first, byte[] second) {
    InputStream in =
        new SequenceInputStream(new ByteArrayInputStream(first), new ByteArrayInputStream(second));
    return Table.open(in, "t", TableOptions.detect());
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "Zstandard", "bzip2"})
  void joinedFilesAreReadToTheEnd(String kind) throws IOException {
    assertThat(numbers(joined(compress(kind, "a,b\n1,2\n3"), compress(kind, ",4\n"))))
        .containsExactly(1, 2, 3, 4);
    assertThat(numbers(joined(compress(kind, ""), compress(kind, "{\"a\":5}\n{\"a\":6}"))))
        .containsExactly(5, 6);
  }

  @Test
  void zstandardMayStartWithASkippableFrame() throws IOException {
    byte[] skippable = HexFormat.of().parseHex("502a4d1804000000ffffffff");
    assertThat(numbers(joined(skippable, compress("Zstandard", "a\n7\n")))).containsExactly(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "Zstandard", "bzip2"})
  void damageIsNamed(String kind) throws IOException {
    byte[] bytes = compress(kind, "a,b\n" + "1,2\n3,45\n".repeat(500));
    assertRefused(
        () -> numbers(open(Arrays.copyOf(bytes, bytes.length - 6), TableOptions.detect())),
        "cannot read t.csv: it is cut short");
    bytes[bytes.length - 2] ^= 1;
    assertRefused(
        () -> numbers(open(bytes, TableOptions.detect())),
        "cannot read t.csv: its " + kind + " data is damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "[Content_Types].xml, an Excel workbook; save the sheet as CSV",
    "docProps/app.xml, an Excel workbook",
    "mimetype, an OpenDocument workbook",
    "arr_0.npy, a NumPy archive",
    "rows.csv, a zip archive or an Excel workbook; unpack it"
  })
  void aZipIsNamedByItsFirstEntry(String entry, String message) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(entry));
    }
    assertRefused(() -> open(bytes.toByteArray(), TableOptions.detect()), "t.csv is " + message);
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, Excel workbook",
    "4152524f57310000, Arrow or Feather",
    "ffffffff78000000, Arrow stream",
    "4f52430a0612040803, ORC",
    "4f626a0104, Avro",
    "800595, pickle",
    "fd377a585a00, xz",
    "04224d1864, LZ4",
    "53514c69746520666f726d6174203300, SQLite"
  })
  void otherFormatsAreNamedWithARemedy(String start, String name) {
    assertRefused(() -> open(HexFormat.of().parseHex(start), TableOptions.detect()), name, "; ");
  }

  @Test
  void hivesDelimiterIsNamedAndCanBeGiven() {
    String text = "1\u00012\n".repeat(20);
    assertRefused(() -> open(text), "add --delimiter $'\\001'");
    assertThat(numbers(open(text, TableOptions.detect().delimiter('\u0001')))).endsWith(1, 2);
  }

  @Test
  void aTarInsideGzipIsNamed() throws IOException {
    String tar = "rows.csv" + "\0".repeat(249) + "ustar\0" + "\0".repeat(300);
    assertRefused(() -> open(compress("gzip", tar), TableOptions.detect()), "a tar archive");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ORCID", "BZh9", "PARENT", "FEA1", "Object", "PAR1", "[id]", "{id}"})
  void aHeaderMayStartLikeAMark(String name) {
    Table table = open((name + ",other\n1,2\n").getBytes(ISO_8859_1), TableOptions.detect());
    assertThat(table.columnNames()).containsExactly(name, "other");
    assertThat(numbers(table)).containsExactly(1, 2);
  }
}
