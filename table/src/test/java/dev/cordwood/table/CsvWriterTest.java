package dev.cordwood.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
  @Test
  void textStaysTextAndNumbersStayShort() throws IOException {
    List<String> texts = List.of("=1+2", "-12.5", "-2+3", " @x", "a,\"b\"", "a;=1", "é");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    TableWriter writer = TableWriter.csv(out, List.of("+id"), List.of("score"));
    float[] numbers = {0.1f, 2, -3, 1e-8f, 1e10f, Float.NaN, 0};
    writer.write(writer.encode(texts.size(), (row, column) -> texts.get(row), numbers));
    writer.finish();
    assertThat(out.toString(UTF_8).lines())
        .containsExactly(
            "'+id,score",
            "'=1+2,0.1",
            "-12.5,2",
            "'-2+3,-3",
            "' @x,1.0E-8",
            "\"a,\"\"b\"\"\",1.0E10",
            "\"a;=1\",NaN",
            "é,0");
  }
}
