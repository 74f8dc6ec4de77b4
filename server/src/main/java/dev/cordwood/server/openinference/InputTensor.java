package dev.cordwood.server.openinference;

import static dev.cordwood.table.cells.Words.count;
import static dev.cordwood.table.cells.Words.quote;
import static java.util.Objects.requireNonNull;

import dev.cordwood.server.input.JsonInput;
import dev.cordwood.server.input.JsonRows;
import dev.cordwood.server.input.RequestCells;
import dev.cordwood.server.limits.RequestFailure;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// One of a request's `inputs`. Nothing is allocated for its declared shape, which is only compared
/// with the data that came.
final class InputTensor {
  private static final int NONE = -1;

  private @Nullable String name;
  private @Nullable Datatype datatype;
  private int rank = NONE;
  private long length = 1;
  private long width = 1;
  private long binarySize = NONE;
  private JsonRows.Nesting nesting = JsonRows.Nesting.FLAT;
  private int firstCell = NONE;
  private int cellCount;

  /// The fields may come in any order.
  InputTensor(JsonInput json) {
    json.requireObject("each of 'inputs'");
    for (String field; (field = json.nextField()) != null; ) {
      switch (field) {
        case "name" -> name = json.text("an input's 'name'");
        case "datatype" -> datatype = Datatype.named(json.text("an input's 'datatype'"));
        case "shape" -> readShape(json);
        case "parameters" -> readParameters(json);
        case "data" -> {
          firstCell = json.rows.cells.size();
          nesting = json.rows.flatten();
          cellCount = json.rows.cells.size() - firstCell;
        }
        default -> json.skip();
      }
    }
    if (name == null) {
      throw RequestFailure.bad("an input has no 'name'");
    }
    if (datatype == null || rank == NONE) {
      throw bad("has no " + (datatype == null ? "'datatype'" : "'shape'"));
    }
    if (rank > 2) {
      throw bad("has " + rank + " dimensions, and at most two are taken");
    }
    if ((firstCell == NONE) == (binarySize == NONE)) {
      throw bad("must have either 'data' or the parameter 'binary_data_size'");
    }
  }

  String name() {
    return requireNonNull(name);
  }

  boolean isVector() {
    return rank < 2;
  }

  /// The first dimension.
  long length() {
    return length;
  }

  /// The second dimension, or 1.
  long width() {
    return width;
  }

  int firstCell() {
    return firstCell;
  }

  /// Takes the tensor's share of the binary data, if it has one, and checks it against the shape.
  void complete(ByteBuffer binary, RequestCells cells) {
    Datatype type = requireNonNull(datatype);
    if (binarySize == NONE) {
      type.coerce(cells, firstCell, firstCell + cellCount);
    } else {
      readBinary(type, binary, cells);
    }
    int misfit = nesting.firstMisfit(width);
    if (misfit >= 0) {
      throw bad("has the shape %s, which row %d does not fit".formatted(shape(), misfit));
    }
    if ((double) length * width != cellCount) {
      throw bad("has the shape %s, but %s".formatted(shape(), count(cellCount, "value")));
    }
  }

  RequestFailure bad(String problem) {
    return RequestFailure.bad("the input " + quote(name()) + " " + problem);
  }

  String shape() {
    return isVector() ? "[" + length + "]" : "[" + length + ", " + width + "]";
  }

  private void readBinary(Datatype type, ByteBuffer binary, RequestCells cells) {
    if (binarySize > binary.remaining()) {
      throw bad(
          "has a 'binary_data_size' of %d, but %s follow the JSON"
              .formatted(binarySize, count(binary.remaining(), "byte")));
    }
    int limit = binary.limit();
    binary.limit(binary.position() + (int) binarySize);
    firstCell = cells.size();
    try {
      while (binary.hasRemaining()) {
        type.read(binary, cells);
      }
    } catch (BufferUnderflowException cutShort) {
      throw bad("ends within row " + (cells.size() - firstCell) / Math.max(1, width));
    }
    cellCount = cells.size() - firstCell;
    binary.limit(limit);
  }

  private void readShape(JsonInput json) {
    json.requireList("an input's 'shape'");
    length = 1;
    width = 1;
    for (rank = 0; json.nextItem(); rank++) {
      long size = json.size("each size in an input's 'shape'");
      if (rank == 0) {
        length = size;
      } else {
        width = size;
      }
    }
  }

  private void readParameters(JsonInput json) {
    json.requireObject("an input's 'parameters'");
    for (String field; (field = json.nextField()) != null; ) {
      if (field.equals("binary_data_size")) {
        binarySize = json.size("'binary_data_size'");
      } else {
        json.skip();
      }
    }
  }
}
