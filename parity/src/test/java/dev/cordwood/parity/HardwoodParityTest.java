package dev.cordwood.parity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import dev.hardwood.InputFile;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.ColumnProjection;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Release 0.2 read Parquet with Hardwood. Each encoding and type still gives that reader's text.
class HardwoodParityTest {
  private static final String RULED = "small large single double truth money text";

  @ParameterizedTest
  @CsvSource({
    "dictionary-snappy," + RULED,
    "dictionary-v2-none," + RULED,
    "plain-v2-gzip," + RULED,
    "plain-lz4," + RULED,
    "delta-none," + RULED,
    "split-zstd," + RULED,
    "types, zoned local day clock money tiny id truth half",
    "int96, zoned local",
    "spark-legacy, id label"
  })
  void cellsHaveTheSameText(String name, String columns) throws IOException {
    Path file = ParquetParityTest.fixture(name);
    String[] names = columns.split(" ", -1);
    assertThat(ours(file, names)).isNotEmpty().isEqualTo(theirs(file, names));
  }

  private static List<String> ours(Path file, String[] names) {
    List<String> cells = new ArrayList<>();
    try (Table table = Table.open(file, TableOptions.detect())) {
      table.read(
          Stream.of(names).map(table::column).map(Field::text).toList(),
          64,
          2,
          batch -> batch,
          batch -> {
            for (int cell = 0; cell < batch.rowCount() * names.length; cell++) {
              cells.add(batch.textOrNull(cell / names.length, cell % names.length));
            }
          });
    }
    return cells;
  }

  private static List<String> theirs(Path file, String[] names) throws IOException {
    List<String> cells = new ArrayList<>();
    try (ParquetFileReader parquet = ParquetFileReader.open(InputFile.of(file));
        RowReader rows =
            parquet.buildRowReader().projection(ColumnProjection.columns(names)).build()) {
      while (rows.hasNext()) {
        rows.next();
        for (String name : names) {
          cells.add(
              switch (rows.isNull(name) ? null : rows.getValue(name)) {
                case null -> null;
                case BigDecimal decimal -> decimal.toPlainString();
                case Object value -> value.toString();
              });
        }
      }
    }
    return cells;
  }
}
