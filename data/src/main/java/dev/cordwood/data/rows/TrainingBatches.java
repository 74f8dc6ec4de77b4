package dev.cordwood.data.rows;

import dev.cordwood.data.TableSource;
import dev.cordwood.engine.Forest;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.SplitStrategy;
import dev.cordwood.trainer.data.RawRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The rows of a `TrainingTable`, and of other tables like it, batch by batch. Those that the first
/// read has kept come from memory, until they are [let go][#release].
public final class TrainingBatches {
  private final RereadableTable data;
  private final TrainingSettings settings;
  private final TrainingLayout layout;
  private FirstRead.@Nullable HeldRows held;
  private final List<String> notes;
  private @Nullable CheckingPass lastPass;

  /// Reads the table to find its layout.
  public TrainingBatches(RereadableTable data, TrainingSettings settings) {
    TableSurvey survey = new TableSurvey(data, settings);
    this.data = data;
    this.settings = settings;
    this.layout = survey.layout();
    this.held = survey.held();
    this.notes = survey.notes();
  }

  public TrainingLayout layout() {
    return layout;
  }

  /// Passes on the training table's rows, and returns the warnings of that. What the table was
  /// taken for is noted once its rows have proved sound.
  public List<String> read(Consumer<LabelledTable.Batch> sink) {
    List<LabelledTable.Batch> first = new ArrayList<>();
    Consumer<LabelledTable.Batch> watched =
        batch -> {
          if (first.isEmpty()) {
            first.add(batch);
          }
          sink.accept(batch);
        };
    List<String> warnings = new ArrayList<>();
    CheckingPass pass;
    if (held == null) {
      LabelledTable table = labelled(data, settings.jobs());
      pass = table.newPass(settings.incomplete());
      warnings.addAll(table.read(keepsSparse(), pass, watched));
    } else {
      pass =
          new CheckingPass(
              data.name,
              layout.jobs(),
              layout.schema().classNames(),
              held.targetsAreNumbers(),
              settings.incomplete());
      held.parts().forEach(rows -> pass.take(rows, watched));
      warnings.addAll(held.warnings());
      warnings.addAll(pass.finish());
    }
    if (lastPass == null) {
      notes.forEach(settings.listener()::note);
      SuspectColumns.notes(layout, first.getFirst()).forEach(settings.listener()::note);
    }
    lastPass = pass;
    if (settings.base() == null) {
      warnings.addAll(
          SuspectColumns.warnings(
              layout, first.getFirst().features(), pass.keptCount(), data.name));
    }
    return warnings;
  }

  /// As [#read], for another table with the same columns. It needs no eras.
  public List<String> readOther(TableSource other, Consumer<LabelledTable.Batch> sink) {
    try (RereadableTable rows = settings.reread(other)) {
      if (settings.base() == null) {
        rows.setSparseShape(
            Math.max(1, data.look(Table::columnCount) - 1), layout.schema().absentValue());
      }
      LabelledTable table = labelled(rows, settings.jobs().withoutEra());
      return table.read(keepsSparse(), table.newPass(settings.incomplete()), sink);
    }
  }

  /// A batch under the table's schema, which also says what an absent entry is.
  public Dataset datasetOf(LabelledTable.Batch batch) {
    return ((RawRows) batch.dataset()).fitting(layout.schema());
  }

  /// Lets go of the rows in memory.
  public void release() {
    held = null;
  }

  /// The place of each row that is not left out among the table's rows.
  public int[] sourceRows() {
    if (lastPass == null) {
      List<String> unused = read(unusedBatch -> {});
    }
    return Objects.requireNonNull(lastPass).keptRows();
  }

  public SplitStrategy split() {
    SplitColumn column = settings.split();
    return column == null
        ? SplitStrategy.automatic()
        : column.read(data, layout.formats(), sourceRows(), settings.threads());
  }

  /// The schema of another library's forest cannot say that absent entries are 0.
  private boolean keepsSparse() {
    Forest base = settings.base();
    return base == null || Double.compare(base.absentValue(), layout.schema().absentValue()) == 0;
  }

  private LabelledTable labelled(RereadableTable rows, TargetNames jobs) {
    return rows.look(
        table ->
            new LabelledTable(
                rows,
                layout.fields().apply(table),
                jobs.find(table),
                layout.schema().classNames(),
                settings.threads()));
  }
}
