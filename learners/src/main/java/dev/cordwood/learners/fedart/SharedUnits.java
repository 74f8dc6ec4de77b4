package dev.cordwood.learners.fedart;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.learners.fitting.NumericSchemas;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What all members of a federation must agree on for their codes to mean the same: the features,
/// the range of each, and the classes, unless the federation clusters. Immutable.
public final class SharedUnits {
  private static final StateFormat FORMAT = new StateFormat("fedart-units", 2);

  private final Schema schema;
  private final FeatureRanges ranges;

  private SharedUnits(Schema schema, FeatureRanges ranges) {
    NumericSchemas.require(schema, "FedART");
    if (ranges.featureCount() != schema.featureCount()) {
      throw new DataException(
          "there are %d ranges for %d features"
              .formatted(ranges.featureCount(), schema.featureCount()));
    }
    this.schema = schema;
    this.ranges = ranges;
  }

  /// Units with a range for each of a schema's features. The schema must name the classes.
  ///
  /// @throws DataException if it names none, a feature is categorical, or the ranges are of another
  ///   number of features
  public static SharedUnits of(Schema schema, FeatureRanges ranges) {
    int classCount = schema.classNames().size();
    if (classCount < 1 || classCount > RowChecks.MAX_CLASSES) {
      throw new DataException(
          "there must be from 1 to %d named classes, not %d"
              .formatted(RowChecks.MAX_CLASSES, classCount));
    }
    return new SharedUnits(schema, ranges);
  }

  /// The units of a federation that clusters rows without a target. Any classes of the schema are
  /// left out.
  ///
  /// @throws DataException if a feature is categorical, or the ranges are of another number of
  ///   features
  public static SharedUnits forClustering(Schema schema, FeatureRanges ranges) {
    return new SharedUnits(schema.withClasses(List.of()), ranges);
  }

  /// Reads a file that [#save] wrote.
  ///
  /// @throws DataException if the file is damaged, too new or of another kind
  public static SharedUnits load(Path file) {
    return StateFormat.readFile(file, SharedUnits::fromBytes);
  }

  /// Reads what [#toBytes] gave.
  public static SharedUnits fromBytes(byte[] saved) {
    return FORMAT.read(saved, SharedUnits::read);
  }

  /// The narrowest units that hold both, with the classes of both in sorted order. Named features
  /// are matched by name, and keep the order that they have here.
  ///
  /// @throws DataException if the features differ, or only one side has classes
  public SharedUnits union(SharedUnits other) {
    if (hasClasses() != other.hasClasses()) {
      throw new DataException("one side has classes, and the other has no target");
    }
    List<String> names = schema.featureNames();
    List<String> otherNames = other.schema.featureNames();
    if (ranges.featureCount() != other.ranges.featureCount()
        || !Set.copyOf(names).equals(Set.copyOf(otherNames))) {
      throw new DataException("the features differ: " + difference(other));
    }
    double[] low = ranges.low();
    double[] high = ranges.high();
    double[] otherLow = other.ranges.low();
    double[] otherHigh = other.ranges.high();
    for (int feature = 0; feature < low.length; feature++) {
      int twin = names.isEmpty() ? feature : otherNames.indexOf(names.get(feature));
      low[feature] = Math.min(low[feature], otherLow[twin]);
      high[feature] = Math.max(high[feature], otherHigh[twin]);
    }
    List<String> classes =
        Stream.concat(schema.classNames().stream(), other.schema.classNames().stream())
            .distinct()
            .sorted()
            .toList();
    return ofEitherKind(schema.withClasses(classes), FeatureRanges.of(low, high));
  }

  /// The features and the classes.
  public Schema schema() {
    return schema;
  }

  /// The range of each feature.
  public FeatureRanges ranges() {
    return ranges;
  }

  /// The units in their stored form.
  public byte[] toBytes() {
    // Version 1 must have classes, and every release reads it.
    return FORMAT.write(hasClasses() ? 1 : 2, this::write);
  }

  /// Writes [#toBytes] to a file that appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SharedUnits that
        && schema.equals(that.schema)
        && ranges.equals(that.ranges);
  }

  @Override
  public int hashCode() {
    return Objects.hash(schema, ranges);
  }

  static SharedUnits read(StateReader in) {
    return ofEitherKind(in.readSchema(), FeatureRanges.of(in.readDoubles(), in.readDoubles()));
  }

  boolean hasClasses() {
    return !schema.classNames().isEmpty();
  }

  /// A clustering learns as if all rows had one class.
  int classCount() {
    return Math.max(schema.classNames().size(), 1);
  }

  /// The weights of a code, or of a [#complementCode]d row.
  int codeWidth() {
    return 2 * schema.featureCount();
  }

  void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeDoubles(ranges.low());
    out.writeDoubles(ranges.high());
  }

  /// Each row as its shares `a` of the ranges, followed by `1 − a`. A value outside its range
  /// counts as the nearer end.
  double[] complementCode(double[] rows) {
    int width = ranges.featureCount();
    double[] coded = new double[Math.multiplyExact(2, rows.length)];
    for (int at = 0; at < rows.length; at += width) {
      for (int feature = 0; feature < width; feature++) {
        double share = Math.clamp(ranges.scale(feature, rows[at + feature]), 0, 1);
        coded[2 * at + feature] = share;
        coded[2 * at + width + feature] = 1 - share;
      }
    }
    return coded;
  }

  private static SharedUnits ofEitherKind(Schema schema, FeatureRanges ranges) {
    return schema.classNames().isEmpty() ? forClustering(schema, ranges) : of(schema, ranges);
  }

  private String difference(SharedUnits other) {
    List<String> names = schema.featureNames();
    List<String> otherNames = other.schema.featureNames();
    return Stream.concat(names.stream(), otherNames.stream())
        .filter(name -> names.contains(name) != otherNames.contains(name))
        .findFirst()
        .map(name -> "only one side has " + Refusal.quote(name))
        .orElse(
            "one side has "
                + ranges.featureCount()
                + ", and the other "
                + other.ranges.featureCount());
  }
}
