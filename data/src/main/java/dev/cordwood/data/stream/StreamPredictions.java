package dev.cordwood.data.stream;

import dev.cordwood.data.score.ResultLayout;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.engine.model.Link;
import dev.cordwood.table.Table;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The table of a stream's predictions, with a line for each row of the input.
///
/// A regression has the column `prediction`. Classes may yet grow in number, so they have `label`
/// and its `probability`, and a column for each class only if all are named up front.
public final class StreamPredictions {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Line(StreamRows.Row row, @Nullable String label, float[] numbers) {}

  private final StreamLayout layout;
  private final int keptCount;
  private final int numberCount;
  private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();
  private final ResultTable table;
  private final byte[] header;
  private final List<Line> lines = new ArrayList<>();

  /// `results` must be of a format that is made of lines.
  public StreamPredictions(
      Table input,
      ResultLayout results,
      StreamLayout layout,
      boolean hasProbabilities,
      boolean hasAllClasses) {
    List<String> numbers = new ArrayList<>();
    if (!layout.hasClasses()) {
      numbers.add("prediction");
    } else if (hasProbabilities) {
      numbers.add("probability");
      if (hasAllClasses) {
        layout.classes.labels().forEach(label -> numbers.add("probability_" + label));
      }
    }
    List<String> texts = layout.hasClasses() ? List.of("label") : List.of();
    this.layout = layout;
    this.keptCount = results.keptColumns(input).size();
    this.numberCount = numbers.size();
    this.table = new ResultTable(input, results, texts, numbers, encoded);
    this.header = takeEncoded();
  }

  /// What comes before the first line; nothing in JSON Lines.
  public byte[] header() {
    return header.clone();
  }

  /// `predicted` is the value or the classes' probabilities, and is empty if the row has no
  /// prediction. The row's own class must not have been kept yet, as the learner did not know it.
  void add(StreamRows.Row row, double[] predicted) {
    float[] numbers = new float[numberCount];
    String label = null;
    if (predicted.length == 0) {
      Arrays.fill(numbers, Float.NaN);
    } else {
      int likeliest = Link.argmax(predicted);
      label = layout.hasClasses() ? layout.className(likeliest) : null;
      for (int i = 0; i < Math.min(numberCount, predicted.length + 1); i++) {
        numbers[i] = (float) predicted[i == 0 ? likeliest : i - 1];
      }
    }
    lines.add(new Line(row, label, numbers));
  }

  /// Hands on the lines that have been added since the last call.
  public void flushTo(Consumer<byte[]> output) {
    if (lines.isEmpty()) {
      return;
    }
    float[] numbers = new float[lines.size() * numberCount];
    for (int line = 0; line < lines.size(); line++) {
      System.arraycopy(lines.get(line).numbers, 0, numbers, line * numberCount, numberCount);
    }
    table.write(
        lines.size(),
        (line, column) ->
            column < keptCount ? lines.get(line).row.kept(column) : lines.get(line).label,
        numbers);
    lines.clear();
    output.accept(takeEncoded());
  }

  private byte[] takeEncoded() {
    byte[] bytes = encoded.toByteArray();
    encoded.reset();
    return bytes;
  }
}
