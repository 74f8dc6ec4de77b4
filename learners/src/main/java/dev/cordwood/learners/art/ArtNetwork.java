package dev.cordwood.learners.art;

import dev.cordwood.learners.fitting.NumericSchemas;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.RowChecks;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/// What the clusterer and the classifier share: it scales rows, hands them to the method's search,
/// and stores the state. Rows to learn have been checked by the caller.
final class ArtNetwork {
  final ArtSettings settings;
  final Schema schema;
  final Categories categories;

  private final @Nullable FeatureRanges startingRanges;
  private final CategorySearch search;
  private @Nullable FeatureRanges ranges;
  private double[] code = new double[0];
  private long rowCount;

  ArtNetwork(ArtSettings settings, Schema schema, @Nullable FeatureRanges startingRanges) {
    this(settings, schema, startingRanges, new Categories(settings, schema.featureCount()));
  }

  private ArtNetwork(
      ArtSettings settings,
      Schema schema,
      @Nullable FeatureRanges startingRanges,
      Categories categories) {
    NumericSchemas.require(schema, "adaptive resonance");
    if (startingRanges != null && startingRanges.featureCount() != schema.featureCount()) {
      throw new DataException(
          "there are %d ranges for %d features"
              .formatted(startingRanges.featureCount(), schema.featureCount()));
    }
    this.settings = settings;
    this.schema = schema;
    this.startingRanges = startingRanges;
    this.ranges = startingRanges;
    this.categories = categories;
    this.search = CategorySearch.over(categories, settings);
  }

  static ArtNetwork read(StateReader in) {
    ArtSettings settings = ArtSettings.read(in);
    Schema schema = in.readSchema();
    int width = schema.featureCount();
    ArtNetwork network =
        new ArtNetwork(
            settings, schema, readRanges(in, width), Categories.read(in, settings, width));
    network.ranges = readRanges(in, width);
    network.rowCount = in.readLong();
    in.require(network.rowCount >= network.categories.count(), "it has more boxes than rows");
    in.require(network.ranges != null || network.rowCount == 0, "it has rows and no ranges");
    return network;
  }

  void write(StateWriter out) {
    settings.write(out);
    out.writeSchema(schema);
    writeRanges(out, startingRanges);
    categories.write(out);
    writeRanges(out, ranges);
    out.writeLong(rowCount);
  }

  /// A network with the same settings that has seen no row.
  ArtNetwork blank() {
    return new ArtNetwork(settings, schema, startingRanges);
  }

  long rowCount() {
    return rowCount;
  }

  /// Learns one row, and returns its cluster.
  int learn(double[] row, int label, double weight) {
    FeatureRanges holding = ranges != null && ranges.contain(row) ? ranges : widen(row);
    return learnAt(holding, row, 0, label, weight);
  }

  /// Learns row-major rows within ranges that hold them all, and returns the cluster of each in the
  /// last epoch.
  int[] learnAll(double[] rows, IntUnaryOperator labelOfRow, int epochs) {
    Checks.atLeast("epochs", epochs, 1);
    FeatureRanges holding = widen(rows);
    int width = schema.featureCount();
    int[] clusters = new int[rows.length / width];
    for (int epoch = 0; epoch < epochs; epoch++) {
      for (int row = 0; row < clusters.length; row++) {
        clusters[row] = learnAt(holding, rows, row * width, labelOfRow.applyAsInt(row), 1);
      }
    }
    return clusters;
  }

  /// The label of the cluster that [CategorySearch#find] gives, or [Art#NONE]. A row outside the
  /// ranges has the label of the nearest one inside, if it is near enough to resonate with
  /// anything.
  int labelOf(double[] row, boolean fallBack) {
    RowChecks.finite(row, schema);
    if (ranges == null) {
      return Art.NONE;
    }
    double excess = encode(ranges, row, 0);
    if (!fallBack && excess > 0 && search.find(code, excess, false) == Art.NONE) {
      return Art.NONE;
    }
    int cluster = search.find(code, 0, fallBack);
    return cluster == Art.NONE ? Art.NONE : categories.labelOf(cluster);
  }

  /// Each category in the features' own units.
  List<ArtCategory> describe() {
    List<ArtCategory> described = new ArrayList<>();
    for (int category = 0; ranges != null && category < categories.count(); category++) {
      double[] weights = categories.boxes.weights(category);
      double[] low = ranges.low();
      double[] high = ranges.high();
      List<Double> from = new ArrayList<>();
      List<Double> to = new ArrayList<>();
      for (int feature = 0; feature < low.length; feature++) {
        double above = weights[feature];
        double below = weights[low.length + feature];
        from.add((1 - above) * low[feature] + above * high[feature]);
        to.add(below * low[feature] + (1 - below) * high[feature]);
      }
      int label = categories.labelOf(categories.clusterOf(category));
      described.add(new ArtCategory(label, categories.support(category), from, to));
    }
    return List.copyOf(described);
  }

  private int learnAt(FeatureRanges holding, double[] rows, int at, int label, double weight) {
    double unused = encode(holding, rows, at);
    rowCount++;
    return categories.clusterOf(search.learn(code, label, weight));
  }

  private double encode(FeatureRanges within, double[] rows, int at) {
    // Not before a row has shown its width, so that a stored number cannot claim memory.
    if (code.length == 0) {
      code = new double[2 * schema.featureCount()];
    }
    return within.encode(rows, at, code);
  }

  private FeatureRanges widen(double[] rows) {
    FeatureRanges wider =
        ranges == null
            ? FeatureRanges.spanning(rows, schema.featureCount())
            : ranges.including(rows);
    if (ranges != null) {
      categories.boxes.rescale(ranges, wider);
      search.refresh();
    }
    ranges = wider;
    return wider;
  }

  private static @Nullable FeatureRanges readRanges(StateReader in, int width) {
    return in.readBoolean() ? FeatureRanges.of(in.readDoubles(width), in.readDoubles(width)) : null;
  }

  private static void writeRanges(StateWriter out, @Nullable FeatureRanges written) {
    out.writeBoolean(written != null);
    if (written != null) {
      out.writeDoubles(written.low());
      out.writeDoubles(written.high());
    }
  }
}
