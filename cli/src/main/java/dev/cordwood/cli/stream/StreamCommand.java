package dev.cordwood.cli.stream;

import dev.cordwood.cli.common.FinishOnSignal;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.stream.BatchFeed;
import dev.cordwood.data.stream.StreamCheckpoint;
import dev.cordwood.data.stream.StreamColumns;
import dev.cordwood.data.stream.StreamInput;
import dev.cordwood.data.stream.StreamLayout;
import dev.cordwood.data.stream.StreamPosition;
import dev.cordwood.data.stream.StreamPredictions;
import dev.cordwood.data.stream.StreamRows;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "stream",
    description =
        "Learns from a table row by row, and tests on each row before it learns it. Bad rows are reported and skipped. Ctrl-C keeps what was learned.")
public final class StreamCommand implements Runnable {
  private final Streams streams;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private StreamOptions options;
  @Mixin private NumericColumns numeric;
  @Mixin private TableInput tables;

  public StreamCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    StreamColumns columns = options.columns.columns();
    StreamColumns.Need need = options.check(spec, data);
    Optional<StreamCheckpoint> saved =
        options.files.readCheckpoint(options.learners.method, columns.signature());
    saved.ifPresent(each -> requireSameTask(each.layout(), need));
    StreamInput input =
        new StreamInput(
            numeric
                .in(tables.source(data, streams))
                .with(reading -> reading.expectNames(columns.headerNames())),
            options.learners.method.isArtmap() || saved.isEmpty()
                ? 0
                : saved.get().layout().features.absentValue());
    input.settleSparseWidth(
        saved.stream().mapToInt(each -> each.layout().features.featureCount()).findFirst());
    StreamLayout layout =
        saved.map(StreamCheckpoint::layout).orElseGet(() -> columns.survey(input, need));
    StreamLayout.Places places = input.lookAtStart(table -> columns.find(table, layout.features));
    if (saved.isEmpty()
        && need == StreamColumns.Need.CLASSES_IF_WHOLE
        && columns.mayBeValues(layout)) {
      streams.warn(
          input.name
              + ": the target's many whole numbers are taken for classes; give --loss squared if they are values, or else --loss softmax");
    }
    List<Integer> kept = input.lookAtStart(options.predictions.layout()::keptColumns);
    StreamRows rows = new StreamRows(layout, places, kept, input.name, streams);
    StreamPosition resumeAt =
        saved
            .map(StreamCheckpoint::position)
            .filter(position -> input.lookAtStart(table -> position.isIn(table, rows)))
            .orElse(StreamPosition.START);
    Table table = input.open();
    Function<Schema, List<String>> doubts = columns.doubtsFor(table, places);
    StreamPredictions predictions =
        options.predictions.target == null
            ? null
            : new StreamPredictions(
                table,
                options.predictions.layout(),
                layout,
                !options.learners.method.isArtmap(),
                !columns.classes().isEmpty());
    try (BatchFeed feed = new BatchFeed(table, rows.fields());
        FinishOnSignal signal = new FinishOnSignal();
        StreamPass pass =
            new StreamPass(
                options, layout, rows, predictions, saved, resumeAt, signal.control, streams)) {
      pass.run(feed, input.name);
    }
    doubts.apply(layout.named(0)).forEach(doubt -> streams.warn(input.name + ": " + doubt));
  }

  /// A Hoeffding tree stores no loss, so its settings alone would not tell that the task has
  /// changed.
  private void requireSameTask(StreamLayout saved, StreamColumns.Need need) {
    if (need == (saved.hasClasses() ? StreamColumns.Need.VALUES : StreamColumns.Need.CLASSES)) {
      throw options.files.cannotResume(
          saved.hasClasses()
              ? "it has learned classes, and these options are for values"
              : "it has learned values, and these options are for classes");
    }
  }
}
