package dev.cordwood.data.rows;

import dev.cordwood.data.columns.EngineFormat;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.engine.cells.Notation;
import dev.cordwood.table.Field;
import dev.cordwood.table.RowBatch;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.OpenTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/// The columns of a training table that hold nothing but dates, or money in one currency, or
/// percentages.
///
/// @param doubts for each column of text that mostly does, why it has no format
record ColumnFormats(Map<Integer, ValueFormat> found, Map<Integer, String> doubts) {
  static final ColumnFormats NONE = new ColumnFormats(Map.of(), Map.of());

  private static final int BATCH_ROWS = 4096;

  /// Looks among the `texts` columns and those that the user has declared numeric. `head` is an
  /// open copy of `data`, of which it only peeks at the first rows.
  static ColumnFormats of(RereadableTable data, Table head, Set<Integer> texts, int threads) {
    Set<Integer> columns = new TreeSet<>(OpenTable.of(head).numericColumns());
    columns.addAll(texts);
    if (columns.isEmpty()) {
      return NONE;
    }
    List<Integer> plain =
        IntStream.range(0, head.columnCount())
            .filter(column -> !texts.contains(column))
            .boxed()
            .toList();
    Notation notation = EngineFormat.notationOf(OpenTable.of(head).numberParser(plain));
    List<Integer> likely = likely(head, List.copyOf(columns), notation);
    List<FormatSurvey> surveys = survey(data, likely, notation, threads);
    ColumnFormats formats = new ColumnFormats(new TreeMap<>(), new TreeMap<>());
    for (int i = 0; i < likely.size(); i++) {
      int column = likely.get(i);
      FormatSurvey survey = surveys.get(i);
      survey.format().ifPresent(format -> formats.found.put(column, format));
      if (survey.looksFormatted() && texts.contains(column)) {
        survey.obstacle().ifPresent(obstacle -> formats.doubts.put(column, obstacle));
      }
    }
    return formats;
  }

  /// The columns whose first cells leave them a chance.
  private static List<Integer> likely(Table head, List<Integer> columns, Notation notation) {
    List<Set<String>> starts = OpenTable.of(head).peekLabels(columns);
    List<Integer> likely = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      FormatSurvey start = new FormatSurvey(notation);
      starts.get(i).forEach(start::add);
      if (start.looksFormatted() || start.obstacle().isEmpty()) {
        likely.add(columns.get(i));
      }
    }
    return likely;
  }

  private static List<FormatSurvey> survey(
      RereadableTable data, List<Integer> columns, Notation notation, int threads) {
    List<FormatSurvey> whole = columns.stream().map(unused -> new FormatSurvey(notation)).toList();
    if (columns.isEmpty()) {
      return whole;
    }
    try (Table table = data.open()) {
      table.read(
          columns.stream().map(Field::text).toList(),
          BATCH_ROWS,
          threads,
          batch ->
              IntStream.range(0, whole.size()).mapToObj(i -> survey(batch, i, notation)).toList(),
          parts -> IntStream.range(0, whole.size()).forEach(i -> whole.get(i).add(parts.get(i))));
    }
    return whole;
  }

  private static FormatSurvey survey(RowBatch batch, int text, Notation notation) {
    FormatSurvey survey = new FormatSurvey(notation);
    for (int row = 0; row < batch.rowCount(); row++) {
      String cell = batch.label(row, text);
      if (!cell.isEmpty()) {
        survey.add(cell);
      }
    }
    return survey;
  }
}
