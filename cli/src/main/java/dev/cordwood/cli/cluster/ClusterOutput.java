package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.ReportOptions;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.ResultOptions;
import dev.cordwood.data.chart.ScatterChart;
import dev.cordwood.data.cluster.ClusterRows;
import dev.cordwood.data.cluster.GroupedRows;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.rows.NumericRows;
import dev.cordwood.data.score.ResultTable;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The options that say what `cluster` writes, and the writing. Standard output gets one thing: the
/// table of results, or else the report.
final class ClusterOutput {
  private static final int BATCH_ROWS = 4096;

  @Mixin ResultOptions results;

  @Option(names = "--summary", description = "Print a report instead of the table, as -o does.")
  private boolean summary;

  @Option(names = "--json", description = ReportOptions.JSON)
  private boolean json;

  @Option(names = "--save", paramLabel = "FILE", description = "Save the model, for --model.")
  private @Nullable Path saved;

  @Option(names = "--chart", paramLabel = "FILE", description = "Draw the clusters as SVG.")
  private @Nullable Path chart;

  @Option(
      names = "--chart-columns",
      paramLabel = "X,Y",
      description = "The two features to draw. Default: the first two principal components.")
  private @Nullable String chartColumns;

  @Option(names = "--graphviz", paramLabel = "FILE", description = "Draw odac's tree as Graphviz.")
  private @Nullable Path graphviz;

  /// The saved model may replace the loaded one.
  void check(Path data, @Nullable Path model) {
    if (chartColumns != null && (chart == null || chartColumns.split(",", -1).length != 2)) {
      throw Failure.wrongCall("--chart-columns takes two columns, and goes with --chart");
    }
    if (summary && json) {
      throw Failure.wrongCall("give --summary or --json, not both");
    }
    OutputFiles.requireFiles("--save, --chart and --graphviz", saved, chart, graphviz);
    OutputFiles.requireFiles("beside a report, -o", summary || json ? results.target : null);
    OutputFiles.check(
        "-o, --save, --chart and --graphviz",
        Stream.of(results.target, saved, chart, graphviz),
        Stream.of(data));
    if (model != null) {
      Stream.of(results.target, chart, graphviz)
          .forEach(file -> OutputFiles.requireNotAnInput(file, model));
    }
  }

  /// An empty chart of the right columns, if one is wanted.
  Optional<ScatterChart> startChart(Table table, NumericRows features) {
    if (chartColumns == null) {
      return Optional.ofNullable(chart)
          .map(unused -> ScatterChart.ofPrincipalComponents(features.schema()));
    }
    List<Integer> axes = new ArrayList<>();
    for (String name : chartColumns.split(",", -1)) {
      axes.add(features.columns().indexOf(NamedColumns.find(table, name)));
      if (axes.getLast() < 0) {
        throw Failure.wrongCall("--chart-columns takes features, and '" + name + "' is none");
      }
    }
    return Optional.of(ScatterChart.ofFeatures(features.schema(), axes.get(0), axes.get(1)));
  }

  void draw(ScatterChart points, ClusterRows rows, GroupedRows groups, Streams streams) {
    for (int row = 0; row < rows.count(); row++) {
      points.add(rows.row(row), groups.groupOfRow[row]);
    }
    String title = (groups.classNames.isEmpty() ? "Clusters by " : "Classes by ") + groups.method;
    Destination.writeText(chart, points.svg(title, groups::nameOf), streams);
  }

  void draw(Supplier<String> tree, Streams streams) {
    if (graphviz != null) {
      Destination.writeText(graphviz, tree.get(), streams);
    }
  }

  void save(Supplier<byte[]> model) {
    if (saved != null) {
      StateFormat.writeFile(saved, model.get());
    }
  }

  /// Writes the table of results, unless a report takes its place. `texts` gives the kept cells and
  /// then those of `textNames`; without `clusters` there is no column of them.
  void writeTable(
      Table table,
      int rowCount,
      List<String> textNames,
      TableWriter.Texts texts,
      int @Nullable [] clusters,
      Streams streams) {
    if (results.target == null && (summary || json)) {
      return;
    }
    List<String> numberNames = clusters == null ? List.of() : List.of("cluster");
    Destination.write(
        results.target,
        streams,
        out -> {
          ResultTable writer =
              new ResultTable(table, results.layout(), textNames, numberNames, out);
          for (int done = 0; done < rowCount; done += BATCH_ROWS) {
            int first = done;
            int count = Math.min(BATCH_ROWS, rowCount - first);
            float[] numbers = new float[count * numberNames.size()];
            for (int i = 0; clusters != null && i < count; i++) {
              numbers[i] = clusters[first + i];
            }
            writer.write(count, (row, column) -> texts.at(first + row, column), numbers);
          }
          writer.finish();
        });
  }

  void report(ClusterReport report, Streams streams) {
    boolean tableInFile = results.target != null && !Streams.isStandard(results.target);
    if (json || summary || tableInFile) {
      Destination.writeText(null, json ? report.json() : report.text(), streams);
    } else {
      streams.say(report.oneLine());
    }
  }
}
