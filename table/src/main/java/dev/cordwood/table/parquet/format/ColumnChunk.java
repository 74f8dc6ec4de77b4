package dev.cordwood.table.parquet.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/// Where the pages of one leaf of a row group are.
///
/// @param entries its values, nulls and empty lists
public record ColumnChunk(
    Codec codec, long start, long storedBytes, long uncompressedBytes, long entries) {
  // The fields of ColumnChunk, and then of ColumnMetaData.
  private static final int OTHER_FILE = 1;
  private static final int FILE_OFFSET = 2;
  private static final int METADATA = 3;
  private static final int ENCRYPTION = 8;
  private static final int TYPE = 1;
  private static final int ENCODINGS = 2;
  private static final int PATH = 3;
  private static final int CODEC = 4;
  private static final int ENTRIES = 5;
  private static final int UNCOMPRESSED_BYTES = 6;
  private static final int STORED_BYTES = 7;
  private static final int FIRST_DATA_PAGE = 9;
  private static final int DICTIONARY_PAGE = 11;

  static ColumnChunk of(ThriftStruct chunk) {
    if (chunk.has(ENCRYPTION)) {
      throw new ParquetFault("it is encrypted; write a copy without encryption");
    }
    if (!chunk.text(OTHER_FILE).isEmpty()) {
      throw new ParquetFault("it is a summary of other files; name their folder instead");
    }
    ThriftStruct metadata = chunk.struct(METADATA);
    long firstData = metadata.count(FIRST_DATA_PAGE, "the place of its pages");
    long dictionary = metadata.longOr(DICTIONARY_PAGE, 0);
    return new ColumnChunk(
        Codec.of(metadata.intCount(CODEC, "its codec")),
        dictionary > 0 && (dictionary < firstData || firstData == 0) ? dictionary : firstData,
        metadata.count(STORED_BYTES, "the size of its pages"),
        metadata.count(UNCOMPRESSED_BYTES, "the size of its pages"),
        metadata.count(ENTRIES, "the number of its values"));
  }

  /// Describes plain pages without a dictionary.
  ThriftStruct toThrift(SchemaNode leaf) {
    List<byte[]> path = new ArrayList<>();
    for (String name : leaf.path()) {
      path.add(name.getBytes(UTF_8));
    }
    return new ThriftStruct()
        .with(FILE_OFFSET, start)
        .with(
            METADATA,
            new ThriftStruct()
                .with(TYPE, leaf.type().physical().id())
                .with(ENCODINGS, List.of(Encoding.PLAIN, Encoding.RLE))
                .with(PATH, path)
                .with(CODEC, codec.id())
                .with(ENTRIES, entries)
                .with(UNCOMPRESSED_BYTES, uncompressedBytes)
                .with(STORED_BYTES, storedBytes)
                .with(FIRST_DATA_PAGE, start));
  }
}
