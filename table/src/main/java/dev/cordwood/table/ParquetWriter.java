package dev.cordwood.table;

import dev.cordwood.table.parquet.OutputSchema;
import dev.cordwood.table.parquet.ParquetOutput;
import dev.cordwood.table.write.CellColumn;
import dev.cordwood.table.write.CellRows;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/// Writes Parquet. A part is one page of each column, compressed by the thread that encodes it.
final class ParquetWriter extends TableWriter {
  private final OutputSchema schema;
  private final ParquetOutput file;

  ParquetWriter(OutputStream out, List<CellColumn> columns, List<String> numberNames)
      throws IOException {
    this.schema = new OutputSchema(columns, numberNames);
    this.file = new ParquetOutput(out, schema);
  }

  @Override
  Part encodeCells(int rowCount, CellRows cells, float[] numbers) {
    return new Part(new byte[0], schema.encode(rowCount, cells, numbers), rowCount);
  }

  @Override
  public void write(Part part) throws IOException {
    file.write(part.pages, part.rowCount);
  }

  @Override
  public void finish() throws IOException {
    file.finish();
  }
}
