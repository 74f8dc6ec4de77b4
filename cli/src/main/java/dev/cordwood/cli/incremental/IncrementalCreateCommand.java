package dev.cordwood.cli.incremental;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.FoundFeatures;
import dev.cordwood.cli.tables.IgnoredColumns;
import dev.cordwood.cli.tables.NamedColumns;
import dev.cordwood.cli.tables.RereadableTable;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.IncrementalSettings;
import dev.cordwood.trainer.incremental.IncrementalTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  @Parameters(index = "1", paramLabel = "DATA", description = "A table, or - for standard input.")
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

  @Mixin private IgnoredColumns ignored;

  @Mixin private IncrementalOptions options;
  @Mixin private TableInput input;

  IncrementalCreateCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    IncrementalSettings settings = options.applyTo(IncrementalSettings.builder()).build();
    List<String> expected = NamedColumns.headerNames(Stream.of(target));
    try (RereadableTable sample =
            new RereadableTable(data, ProjectFolder.tableOptions(input, expected), streams);
        Table table = sample.open()) {
      ProjectFolder.requireHeader(table, sample.name);
      int targetColumn = NamedColumns.find(table, target);
      Schema schema = schema(sample, table, targetColumn);
      String targetName = table.columnNames().get(targetColumn);
      project.use(
          () -> IncrementalTree.create(project.path, schema, targetName, settings),
          _ -> streams.say("made " + project.path + " with " + describe(schema)));
    }
  }

  /// Labels are left to the chunks, so that they are numbered as they first occur.
  private Schema schema(RereadableTable sample, Table table, int targetColumn) {
    List<Integer> taken = new ArrayList<>(ignored.in(table));
    taken.add(targetColumn);
    List<Integer> declared = NamedColumns.findAll(table, categorical);
    Set<Integer> labelled = new HashSet<>(table.findLabelColumns());
    labelled.addAll(declared);
    FoundFeatures found = FoundFeatures.of(sample, taken, labelled, 1, streams::warn);
    found.doubts(declared).forEach(doubt -> streams.warn(sample.name + ": " + doubt));
    Schema schema = found.schema();
    for (int feature = 0; feature < schema.featureCount(); feature++) {
      schema = schema.isCategorical(feature) ? schema.withCategories(feature, List.of()) : schema;
    }
    return schema;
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
