package dev.cordwood.table.parquet.format;

import dev.cordwood.table.parquet.format.FlatBuffersTable.Stored;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The Arrow schema that pandas, pyarrow and Polars put in a footer. Parquet knows only whether a
/// timestamp is in UTC, so the zone itself is here, as are durations. Columns that keep their types
/// therefore take their part of it along.
public final class ArrowSchema {
  // The fields of Field, and some members of the union Type, in Arrow's Schema.fbs.
  private static final int NAME = 0;
  private static final int NULLABLE = 1;
  private static final int KIND = 2;
  private static final int TYPE = 3;
  private static final int DICTIONARY = 4;
  private static final int CHILDREN = 5;
  private static final int METADATA = 6;
  private static final int INT = 2;
  private static final int FLOATING_POINT = 3;
  private static final int BINARY = 4;
  private static final int UTF8 = 5;
  private static final int DECIMAL = 7;
  private static final int DATE = 8;
  private static final int TIME = 9;
  private static final int TIMESTAMP = 10;
  private static final int INTERVAL = 11;
  private static final int FIXED_SIZE_BINARY = 15;
  private static final int FIXED_SIZE_LIST = 16;
  private static final int MAP = 17;
  private static final int DURATION = 18;

  private static final long VERSION_5 = 4;
  private static final long SCHEMA_MESSAGE = 1;
  private static final long SINGLE_PRECISION = 1;

  /// Starts a message, before its length. Early releases of Arrow left it out.
  private static final int CONTINUATION = -1;

  private static final int MAX_DEPTH = 100;

  private final List<FlatBuffersTable> fields = new ArrayList<>();
  private @Nullable Footer source;
  private List<Stored> sourceFields = List.of();
  private boolean isWhole = true;
  private int copiesLeft;

  /// Adds a copy of the field at a path of a footer's schema.
  public void addCopy(Footer footer, List<String> path, String name) {
    Stored found = null;
    try {
      List<Stored> candidates = fieldsOf(footer);
      for (String step : path) {
        found = candidates.stream().filter(f -> step.equals(f.text(NAME))).findFirst().orElse(null);
        candidates = found == null ? List.of() : found.tables(CHILDREN);
      }
      if (found != null) {
        fields.add(copyField(found, 0).with(NAME, name).with(NULLABLE, 1L));
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException damaged) {
      found = null;
    }
    isWhole &= found != null;
  }

  /// Adds a field for a leaf of floats, 64-bit integers, text or bytes.
  public void addPlain(SchemaNode leaf) {
    long kind =
        switch (leaf.type().meaning()) {
          case FLOAT -> FLOATING_POINT;
          case INTEGER -> INT;
          case TEXT -> UTF8;
          default -> BINARY;
        };
    FlatBuffersTable type =
        switch ((int) kind) {
          case FLOATING_POINT -> new FlatBuffersTable(SINGLE_PRECISION);
          case INT -> new FlatBuffersTable((long) Long.SIZE, 1L);
          default -> new FlatBuffersTable();
        };
    fields.add(
        new FlatBuffersTable(
            leaf.name(), (long) leaf.definitionLevel(), kind, type, null, List.of()));
  }

  /// The value for [Footer#ARROW_SCHEMA]. It is empty if the source lacked a field, and readers
  /// then go by Parquet's own types, as they do for the source.
  public String encode() {
    if (!isWhole) {
      return "";
    }
    byte[] message =
        new FlatBuffersTable(VERSION_5, SCHEMA_MESSAGE, new FlatBuffersTable(null, fields))
            .toBytes();
    ByteSink framed = new ByteSink();
    framed.putInt(CONTINUATION);
    framed.putInt(message.length);
    framed.put(message, 0, message.length);
    return Base64.getEncoder().encodeToString(framed.toArray());
  }

  private List<Stored> fieldsOf(Footer footer) {
    if (!footer.equals(source)) {
      String encoded = footer.property(Footer.ARROW_SCHEMA);
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
      int start = bytes.getInt(0) == CONTINUATION ? 2 * Integer.BYTES : Integer.BYTES;
      Stored schema = Stored.at(bytes, start).table(2);
      sourceFields = schema == null ? List.of() : schema.tables(1);
      source = footer;
      // Damaged offsets could share fields in a way that unfolds without end.
      copiesLeft = encoded.length();
    }
    return sourceFields;
  }

  private FlatBuffersTable copyField(Stored field, int depth) {
    Long kind = field.scalar(KIND, Byte.BYTES);
    Stored type = field.table(TYPE);
    if (kind == null || type == null || depth > MAX_DEPTH || --copiesLeft < 0) {
      throw new IllegalArgumentException("not a field");
    }
    List<FlatBuffersTable> children = new ArrayList<>();
    for (Stored child : field.tables(CHILDREN)) {
      children.add(copyField(child, depth + 1));
    }
    List<FlatBuffersTable> metadata = new ArrayList<>();
    // Categories are written as plain values, which Polars refuses for a dictionary's type.
    boolean isCategory = field.table(DICTIONARY) != null;
    for (Stored entry : isCategory ? List.<Stored>of() : field.tables(METADATA)) {
      metadata.add(new FlatBuffersTable(entry.text(0), entry.text(1)));
    }
    return new FlatBuffersTable(
        field.text(NAME),
        field.scalar(NULLABLE, Byte.BYTES),
        kind,
        copyType(kind.intValue(), type),
        null,
        children,
        metadata.isEmpty() ? null : metadata);
  }

  /// The other kinds have no parameters.
  private static FlatBuffersTable copyType(int kind, Stored type) {
    return switch (kind) {
      case INT -> new FlatBuffersTable(type.scalar(0, 4), type.scalar(1, 1));
      case FLOATING_POINT, DATE, INTERVAL, DURATION -> new FlatBuffersTable(type.scalar(0, 2));
      case DECIMAL -> new FlatBuffersTable(type.scalar(0, 4), type.scalar(1, 4), type.scalar(2, 4));
      case TIME -> new FlatBuffersTable(type.scalar(0, 2), type.scalar(1, 4));
      case TIMESTAMP -> new FlatBuffersTable(type.scalar(0, 2), type.text(1));
      case FIXED_SIZE_BINARY, FIXED_SIZE_LIST -> new FlatBuffersTable(type.scalar(0, 4));
      case MAP -> new FlatBuffersTable(type.scalar(0, 1));
      default -> new FlatBuffersTable();
    };
  }
}
