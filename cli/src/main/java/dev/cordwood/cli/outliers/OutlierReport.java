package dev.cordwood.cli.outliers;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.chart.ScatterChart;
import dev.cordwood.data.outliers.DetectorRows;
import dev.cordwood.data.outliers.NoveltyColumn;
import dev.cordwood.learners.christoffel.ChristoffelDetector;
import dev.cordwood.trainer.support.JsonText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// What the steps of `outliers` say about the rows that they scored: a summary and a chart.
final class OutlierReport {
  private static final int MAX_LISTED = 20;

  private record Outlier(long row, double score) {}

  private static final Comparator<Outlier> WORST_FIRST =
      Comparator.comparingDouble(Outlier::score).reversed().thenComparingLong(Outlier::row);

  @Option(names = "--json", description = "Write a summary as a JSON object.")
  boolean json;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draw the rows, with the outliers in a colour of their own, as SVG.")
  private @Nullable Path chart;

  /// Refuses a chart that would replace another of the command's files.
  void check(@Nullable Path output, Path... inputs) {
    OutputFiles.requireFiles("--chart", chart);
    OutputFiles.requireNotAnInput(chart, inputs);
    OutputFiles.check("-o and --chart", Stream.of(output, chart), Stream.empty());
  }

  Tally start(ChristoffelDetector detector) {
    return new Tally(detector);
  }

  /// Counts scored rows, in memory that does not grow with their number.
  final class Tally {
    private final ChristoffelDetector detector;
    private final ScatterChart points;
    private final PriorityQueue<Outlier> worst = new PriorityQueue<>(WORST_FIRST.reversed());
    private long rowCount;
    private long outlierCount;
    private long unscoredCount;
    private boolean drawn;

    private Tally(ChristoffelDetector detector) {
      this.detector = detector;
      this.points = ScatterChart.ofPrincipalComponents(detector.schema());
    }

    /// Takes row-major rows, and their scores.
    void add(double[] rows, double[] scores) {
      int width = detector.schema().featureCount();
      for (int row = 0; row < scores.length; row++) {
        rowCount++;
        boolean outlier = scores[row] > detector.threshold();
        unscoredCount += Double.isNaN(scores[row]) ? 1 : 0;
        if (outlier) {
          outlierCount++;
          worst.add(new Outlier(rowCount, scores[row]));
          if (worst.size() > MAX_LISTED) {
            worst.remove();
          }
        }
        if (chart != null) {
          draw(Arrays.copyOfRange(rows, row * width, (row + 1) * width), outlier);
        }
      }
    }

    /// Takes the complete rows of a table, and their scores.
    Tally add(DetectorRows source, double[] rows, double[] scores) {
      add(source.inTableOrder(rows, rows.length / scores.length), source.inTableOrder(scores, 1));
      return this;
    }

    /// Saves the detector and reports. The chart comes first: if it failed after an update had been
    /// saved, a second try would learn the rows twice.
    void save(LearnerFile file, String tableName, Streams streams) {
      if (detector.isSingular()) {
        streams.warn(
            "the moment matrix is singular; there are too few rows for this degree, or a"
                + " column has few values, follows from others or holds an extreme value");
      }
      writeChart(tableName, streams);
      file.save(detector.toBytes());
      Destination.writeText(null, summary(), streams);
    }

    void writeChart(String tableName, Streams streams) {
      if (chart == null) {
        return;
      }
      if (!drawn) {
        throw Failure.badInput(tableName + " has no complete row to draw");
      }
      String svg =
          points.svg("Outliers in " + tableName, group -> group == 1 ? "outliers" : "inliers");
      Destination.writeText(chart, svg, streams);
    }

    String summary() {
      if (!json) {
        return "%d of %d rows are outliers; the detector has learned %d rows\n"
            .formatted(outlierCount, rowCount - unscoredCount, detector.rowCount());
      }
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("rows", rowCount);
      fields.put("outliers", outlierCount);
      fields.put("unscored", unscoredCount);
      fields.put("threshold", detector.threshold());
      fields.put("degrees", detector.degrees());
      fields.put("learned", detector.rowCount());
      fields.put("singular", detector.isSingular());
      fields.put("worst", worst.stream().sorted(WORST_FIRST).map(Tally::describe).toList());
      return JsonText.of(fields) + "\n";
    }

    private void draw(double[] row, boolean outlier) {
      if (Arrays.stream(row).allMatch(Double::isFinite)) {
        points.add(row, outlier ? 1 : 0);
        drawn = true;
      }
    }

    private static Map<String, Object> describe(Outlier outlier) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("row", outlier.row);
      fields.put(NoveltyColumn.NAME, outlier.score);
      return fields;
    }
  }
}
