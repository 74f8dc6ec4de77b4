package dev.cordwood.cli.score;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.cli.Run;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `--keep` loses nothing.
class KeptColumnsTest {
  /// From pyarrow: raw bytes of both kinds, text, and doubles, each with a null.
  private static final Path KEPT = Path.of("src/test/resources/dev/cordwood/cli/kept.parquet");

  private static final List<String> AS_CSV =
      List.of(
          "id,key,note,low,margin",
          "\\xff00fe,\\x8001,\"\",-Infinity,-1",
          "plain,\\x8002,,-1.0E30,1.25",
          ",ab,a b ,,-1",
          "\\x5c786666,,é,Infinity,1.25",
          "\"\",\\x0000,-,-2.5,-1");

  @TempDir Path folder;
  private Path model;

  @BeforeEach
  void writeModel() throws IOException {
    model = Files.writeString(folder.resolve("model.txt"), ScoreCommandTest.MODEL);
  }

  @Test
  void bytesThatAreNoTextAreWrittenInHex() {
    assertThat(keep(KEPT).lines()).isEqualTo(AS_CSV);
  }

  @Test
  void parquetKeepsBytesAndTellsNullFromEmpty() {
    Path copy = folder.resolve("copy.parquet");
    Run.of("score", model, KEPT, "--keep=id,key,note,low,unit_price,kind", "-o", copy).lines();
    assertThat(keep(copy).lines()).isEqualTo(AS_CSV);
    assertThat(cells(copy, "note")).containsExactly("", null, "a b ", "é", "-");
    assertThat(cells(copy, "id").subList(2, 5)).containsExactly(null, "\\x5c786666", "");
  }

  @Test
  void whatReadsAsANumberIsNoFormula() {
    String rows = "unit_price,kind\n-inf,x\n+inf,x\n -5,x\n-nan,x\n";
    Run kept = Run.withInput(rows, "score", model, "-", "--keep=1,2", "--output=margin");
    assertThat(kept.lines())
        .containsExactly(
            "unit_price,kind,margin", "-inf,x,-1", "+inf,x,1", " -5,x,-1", "-nan,x,-1");
  }

  @Test
  void clusteringKeepsPadding() {
    Run run =
        Run.withInput(
            "id,x\n a ,1\nb,2\n", "cluster", "-", "--method=fuzzy-art", "--ignore=id", "--keep=id");
    assertThat(run.out()).contains("\n a ,");
  }

  private Run keep(Path table) {
    return Run.of("score", model, table, "--keep=id,key,note,low", "--output=margin");
  }

  private static List<String> cells(Path file, String column) {
    List<String> cells = new ArrayList<>();
    try (Table table = Table.open(file, TableOptions.detect())) {
      table.read(
          List.of(Field.text(table.column(column))),
          10,
          1,
          batch ->
              IntStream.range(0, batch.rowCount())
                  .mapToObj(row -> batch.textOrNull(row, 0))
                  .toList(),
          cells::addAll);
    }
    return cells;
  }
}
