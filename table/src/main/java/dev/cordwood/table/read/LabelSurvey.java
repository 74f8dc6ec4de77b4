package dev.cordwood.table.read;

import dev.cordwood.table.cells.Cells;
import dev.cordwood.table.cells.MissingWords;
import dev.cordwood.table.cells.NumberParser;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Tells columns of labels from columns of numbers by their first cells. Going by the majority
/// keeps one mistyped number from turning its column into categories without a word.
public final class LabelSurvey {

  private static final int BATCH_ROWS = 256;

  /// A lead of this many cells settles a column.
  private static final int CLEAR_LEAD = 200;

  private LabelSurvey() {}

  public static Set<Integer> of(Source source, int maxRows) throws IOException {
    int[] columns =
        IntStream.range(0, source.columnCount())
            .filter(column -> source.isFlat(column) && !source.holdsNumbers(column))
            .toArray();
    Selection selection =
        new Selection(
            Arrays.stream(columns).mapToObj(ColumnRead::text).toList(),
            source.columnCount(),
            true,
            MissingWords.USUAL);
    int[] leads = new int[columns.length];
    for (int rows = 0; rows < maxRows && !Arrays.stream(leads).allMatch(LabelSurvey::isClear); ) {
      Source.Chunk chunk =
          source.next(selection, ReadBudget.rows(selection, Math.min(BATCH_ROWS, maxRows - rows)));
      if (chunk == null) {
        break;
      }
      CellBatch batch = chunk.decode();
      rows += batch.rowCount();
      for (int i = 0; i < columns.length; i++) {
        for (int row = 0; row < batch.rowCount() && !isClear(leads[i]); row++) {
          // A bad row is for the real read to report. Stored cells are sound beside a bad list.
          String cell =
              batch.fault(row).isPresent() && batch.stored(i) == null
                  ? ""
                  : Cells.trim(batch.text(row, i)).replace('\u2212', '-');
          leads[i] += NumberParser.isMissing(cell) ? 0 : NumberParser.looksNumeric(cell) ? -1 : 1;
        }
      }
    }
    return IntStream.range(0, columns.length)
        .filter(i -> leads[i] > 0)
        .mapToObj(i -> columns[i])
        .collect(Collectors.toUnmodifiableSet());
  }

  private static boolean isClear(int lead) {
    return Math.abs(lead) >= CLEAR_LEAD;
  }
}
