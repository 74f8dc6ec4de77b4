package dev.cordwood.table.parquet.pages;

import dev.cordwood.table.parquet.format.Encoding;
import dev.cordwood.table.parquet.format.ParquetFault;
import dev.cordwood.table.parquet.format.ThriftStruct;

/// What precedes each page.
///
/// @param start where the page's own bytes are in the file
record PageHeader(ThriftStruct fields, long start) {
  private static final int DATA = 0;
  private static final int DICTIONARY = 2;
  private static final int DATA_V2 = 3;

  // The fields of PageHeader, and then those of the header for each kind.
  private static final int KIND = 1;
  private static final int EXPANDED_BYTES = 2;
  private static final int STORED_BYTES = 3;
  private static final int CHECKSUM = 4;
  private static final int DATA_HEADER = 5;
  private static final int DICTIONARY_HEADER = 7;
  private static final int DATA_V2_HEADER = 8;
  private static final int ENTRY_COUNT = 1;
  private static final int ENCODING = 2;
  private static final int DEFINITION_ENCODING = 3;
  private static final int REPETITION_ENCODING = 4;
  private static final int V2_ENCODING = 4;
  private static final int V2_DEFINITION_BYTES = 5;
  private static final int V2_REPETITION_BYTES = 6;
  private static final int V2_IS_COMPRESSED = 7;

  /// The header of a data page of version 1, with plain values.
  static ThriftStruct ofPlain(int entryCount, int expandedBytes, int storedBytes, int checksum) {
    return new ThriftStruct()
        .with(KIND, DATA)
        .with(EXPANDED_BYTES, expandedBytes)
        .with(STORED_BYTES, storedBytes)
        .with(CHECKSUM, checksum)
        .with(
            DATA_HEADER,
            new ThriftStruct()
                .with(ENTRY_COUNT, entryCount)
                .with(ENCODING, Encoding.PLAIN)
                .with(DEFINITION_ENCODING, Encoding.RLE)
                .with(REPETITION_ENCODING, Encoding.RLE));
  }

  boolean isDictionary() {
    return kind() == DICTIONARY;
  }

  boolean isData() {
    return kind() == DATA || isV2();
  }

  /// Such a page keeps its levels uncompressed, and their sizes in the header.
  boolean isV2() {
    return kind() == DATA_V2;
  }

  int storedBytes() {
    return fields.intCount(STORED_BYTES, "the size of a page");
  }

  int expandedBytes() {
    return fields.intCount(EXPANDED_BYTES, "the size of a page");
  }

  boolean hasChecksum() {
    return fields.has(CHECKSUM);
  }

  int checksum() {
    return fields.intOr(CHECKSUM, 0);
  }

  int entryCount() {
    return details().intCount(ENTRY_COUNT, "the number of a page's values");
  }

  int encoding() {
    return details().intCount(isV2() ? V2_ENCODING : ENCODING, "the encoding of a page");
  }

  boolean isCompressed() {
    return !isV2() || details().flagOr(V2_IS_COMPRESSED, true);
  }

  /// The bytes at the start that are never compressed.
  long levelBytes() {
    return isV2() ? (long) v2Bytes(V2_REPETITION_BYTES) + v2Bytes(V2_DEFINITION_BYTES) : 0;
  }

  /// Takes the repetition levels, which come first, from a page.
  RunDecoder repetitions(PageBytes page, int max) {
    return levels(page, max, V2_REPETITION_BYTES, REPETITION_ENCODING);
  }

  RunDecoder definitions(PageBytes page, int max) {
    return levels(page, max, V2_DEFINITION_BYTES, DEFINITION_ENCODING);
  }

  private RunDecoder levels(PageBytes page, int max, int v2Field, int encodingField) {
    int length = 0;
    if (isV2()) {
      length = v2Bytes(v2Field);
    } else if (max > 0) {
      if (details().intOr(encodingField, Encoding.RLE) != Encoding.RLE) {
        throw new ParquetFault("its levels have an obsolete encoding; write it again");
      }
      length = page.nextInt(Integer.BYTES);
    }
    return new RunDecoder(page.slice(length), RunDecoder.widthOf(max), max);
  }

  private int v2Bytes(int field) {
    return details().intCount(field, "the size of a page's levels");
  }

  private int kind() {
    return fields.intCount(KIND, "the kind of a page");
  }

  private ThriftStruct details() {
    return fields.struct(
        switch (kind()) {
          case DICTIONARY -> DICTIONARY_HEADER;
          case DATA_V2 -> DATA_V2_HEADER;
          default -> DATA_HEADER;
        });
  }
}
