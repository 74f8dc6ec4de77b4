package dev.cordwood.table;

import java.util.List;
import java.util.regex.Pattern;

/// Files that people take for tables, and that Cordwood does not read. Each is refused by its name,
/// with what to do.
final class OtherFormats {
  /// Enough to reach the mark of a tar archive.
  static final int HEAD_BYTES = 265;

  /// @param start a pattern of the first bytes, one character each
  private record Format(String start, String what, String remedy) {}

  private static final String SAVE_SHEET = "save the sheet as CSV";
  private static final String CONVERT = "save it as Parquet or CSV";
  private static final String UNPACK = "unpack it, and give the file or the folder";
  private static final String RECOMPRESS = "decompress it, or use gzip, Zstandard or bzip2";
  private static final String EXPORT = "export the table as CSV or Parquet";
  private static final String ZIP = "PK\\x03\\x04.{26}";

  /// A header may start with the letters of a mark, but does not go on with such bytes.
  private static final String BINARY = ".{0,30}[\\x00-\\x08]";

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              ZIP + "(\\[Content_Types]|_rels/|docProps/|xl/)", "an Excel workbook", SAVE_SHEET),
          new Format(
              ZIP + "(mimetype|Configurations2/|META-INF/manifest)",
              "an OpenDocument workbook",
              SAVE_SHEET),
          new Format(ZIP + "[\\w .-]+\\.npy", "a NumPy archive", CONVERT),
          new Format(
              "PK(\\x03\\x04|\\x05\\x06)",
              "a zip archive or an Excel workbook",
              "unpack it, or " + SAVE_SHEET),
          new Format("\\xD0\\xCF\\x11\\xE0", "an old or encrypted Excel workbook", SAVE_SHEET),
          new Format("ARROW1\\x00|FEA1" + BINARY, "an Arrow or Feather file", CONVERT),
          new Format("\\xFF{4}..\\x00\\x00", "an Arrow stream", CONVERT),
          new Format("ORC" + BINARY, "an ORC file", CONVERT),
          new Format("Obj\\x01", "an Avro file", CONVERT),
          new Format("PARE" + BINARY, "an encrypted Parquet file", "save it without encryption"),
          new Format("\\x80[\\x02-\\x05]", "a Python pickle", "load it in Python and " + CONVERT),
          new Format("\\x93NUMPY", "a NumPy array", CONVERT),
          new Format("\\x89HDF", "an HDF5 file", CONVERT),
          new Format("(RDX[23]\\n)?X\\n\\x00\\x00", "an R data file", CONVERT),
          new Format("<stata_dta>", "a Stata file", CONVERT),
          new Format("\\$FL[23]@", "an SPSS file", CONVERT),
          new Format("\\x00{12}\\xC2\\xEA\\x81", "a SAS data set", CONVERT),
          new Format("SQLite format 3\\x00", "a SQLite database", EXPORT),
          new Format(".{8}DUCK.\\x00", "a DuckDB database", EXPORT),
          new Format(".{257}ustar[\\x00 ]", "a tar archive", UNPACK),
          new Format("7z\\xBC\\xAF", "a 7-Zip archive", UNPACK),
          new Format("Rar!\\x1A", "a RAR archive", UNPACK),
          new Format("\\xFD7zXZ", "compressed with xz", RECOMPRESS),
          new Format("\\x04\"M\\x18", "compressed with LZ4", RECOMPRESS),
          new Format("\\xFF\\x06\\x00\\x00sNaPpY", "compressed with Snappy", RECOMPRESS),
          new Format("x[\\x9C\\xDA]", "compressed with deflate", RECOMPRESS),
          new Format("%PDF-\\d", "a PDF document", EXPORT),
          new Format(
              "(\\xEF\\xBB\\xBF)?\\s*(?i:<\\?xml |<!doctype html|<html[ >])",
              "XML or a web page",
              EXPORT),
          new Format(
              "version https://git-lfs",
              "a Git LFS pointer",
              "fetch the file itself with git lfs pull"));

  private static final Pattern ANY =
      Pattern.compile(
          String.join("|", FORMATS.stream().map(Format::start).toList()), Pattern.DOTALL);

  private OtherFormats() {}

  static void refuseKnown(String head, String name) {
    if (!ANY.matcher(head).lookingAt()) {
      return;
    }
    for (Format format : FORMATS) {
      if (Pattern.compile(format.start(), Pattern.DOTALL).matcher(head).lookingAt()) {
        throw new TableException(name + " is " + format.what() + "; " + format.remedy());
      }
    }
  }
}
