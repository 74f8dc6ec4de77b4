package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.incremental.ProjectColumns;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.IncrementalSettings;
import dev.cordwood.trainer.incremental.IncrementalTree;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "create",
    description = "Makes a project with the columns of a sample table, whose rows it leaves out.")
final class IncrementalCreateCommand implements Runnable {
  private final Streams streams;

  @Mixin private ProjectFolder project;

  @Parameters(index = "1", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      required = true,
      description = "The column of classes, by name or from 1.")
  private String target;

  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns whose values are categories. Those of mostly text always are.")
  private List<String> categorical = List.of();

  @Mixin private NumericColumns numeric;
  @Mixin private IgnoredColumns ignored;

  @Mixin private IncrementalOptions options;
  @Mixin private TableInput input;

  IncrementalCreateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    IncrementalSettings settings = options.applyTo(IncrementalSettings.builder()).build();
    ProjectColumns columns =
        ProjectColumns.of(
            numeric.in(input.source(data, streams)), target, categorical, ignored.names(), streams);
    project.use(
        () -> IncrementalTree.create(project.path, columns.schema(), columns.target(), settings),
        unused -> streams.say("made " + project.path + " with " + describe(columns.schema())));
  }

  private static String describe(Schema schema) {
    return IntStream.range(0, schema.featureCount())
        .mapToObj(
            feature ->
                schema.featureNames().get(feature)
                    + (schema.isCategorical(feature) ? " (categories)" : ""))
        .collect(Collectors.joining(", ", "the features ", ""));
  }
}
