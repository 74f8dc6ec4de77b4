package dev.cordwood.data.rows;

import dev.cordwood.engine.labels.StoredLabels;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.table.read.FoundLabels;
import dev.cordwood.table.read.OpenTable;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.data.BinnedRowsBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// The read that finds a new training table's labels and target values. It also keeps the rows if
/// they fit in memory, and is then the only read of them.
final class FirstRead {
  /// The most that rows may take. Beyond that, reading again costs little beside the training.
  private static final long MAX_HELD_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 4, 512L << 20);

  /// From here on, compiling the vector kernels while the table is read pays.
  private static final long LARGE_RUN_BYTES = 8 << 20;

  /// By feature.
  final Map<Integer, FoundLabels> labels = new TreeMap<>();

  private final TargetValues.Tally target;
  private final boolean targetIsText;
  private final List<String> warnings;
  private @Nullable List<RowReader.Rows> held;
  private long heldBytes;

  /// The `labelled` columns hold labels, whether they are features or the one target.
  FirstRead(
      RereadableTable data,
      FoundFeatures found,
      Set<Integer> labelled,
      TargetColumns jobs,
      int threads) {
    try (Table table = data.open()) {
      targetIsText = jobs.targets().size() == 1 && labelled.contains(jobs.targets().getFirst());
      target = new TargetValues.Tally(table, targetIsText);
      List<Field> features = found.fields(table);
      List<Field> labelFields = new ArrayList<>();
      for (int feature = 0; feature < features.size() && !table.isSparse(); feature++) {
        if (labelled.contains(found.columns().get(feature))) {
          FoundLabels set = FoundLabels.ofCategories(table);
          labels.put(feature, set);
          features.set(feature, set.field(found.columns().get(feature)));
          labelFields.add(features.get(feature));
        }
      }
      long cells = OpenTable.of(table).source.estimatedRowCount().orElse(0) * features.size();
      if (data.byteSize() >= LARGE_RUN_BYTES) {
        BinnedRowsBuilder.expectLargeRun();
      }
      boolean mayFit = Math.max(data.byteSize(), cells * Double.BYTES) <= MAX_HELD_BYTES;
      held = mayFit ? new ArrayList<>() : null;
      List<Field> targets = jobs.targets().stream().map(target::field).toList();
      new RowReader(mayFit ? features : labelFields, targets, jobs, mayFit)
          .read(table, threads, this::take);
      warnings = table.warnings();
    }
  }

  TargetValues target() {
    return target.values();
  }

  /// The rows, if they fit, with the codes of the schema that their labels have led to.
  @Nullable HeldRows heldRows(Schema schema) {
    List<RowReader.Rows> all = held;
    if (all == null) {
      return null;
    }
    labels.forEach(
        (feature, set) -> {
          double[] codes = set.codes(StoredLabels.trimming(schema.categories(feature))::code);
          all.forEach(
              rows -> recode(rows.features().values(), feature, schema.featureCount(), codes));
        });
    if (targetIsText) {
      double[] codes = target.labels.codes(new ClassLabels(schema.classNames())::find);
      all.forEach(rows -> recode(rows.numbers(), 0, rows.numberCount(), codes));
    }
    return new HeldRows(all, !targetIsText, warnings);
  }

  /// All rows of a table.
  ///
  /// @param targetsAreNumbers false if they are the codes of classes already
  /// @param warnings the reader's
  record HeldRows(List<RowReader.Rows> parts, boolean targetsAreNumbers, List<String> warnings) {}

  private void take(RowReader.Rows rows) {
    target.add(rows.numbers(), rows.rowCount(), rows.numberCount());
    heldBytes += rows.byteSize();
    held = heldBytes > MAX_HELD_BYTES ? null : held;
    if (held != null) {
      held.add(rows);
    }
  }

  private static void recode(double[] cells, int first, int width, double[] codes) {
    for (int at = first; at < cells.length; at += width) {
      cells[at] = Double.isNaN(cells[at]) ? Double.NaN : codes[(int) cells[at]];
    }
  }
}
