package dev.cordwood.learners.fedart;

import dev.cordwood.engine.model.Refusal;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What all members of a federation must agree on for their codes to mean the same: the features,
/// the range of each, and the classes. Immutable.
public final class SharedUnits {
  private static final StateFormat FORMAT = new StateFormat("fedart-units", 1);

  private final Schema schema;
  private final double[] lows;
  private final double[] highs;

  private SharedUnits(Schema schema, double[] lows, double[] highs) {
    this.schema = schema;
    this.lows = lows;
    this.highs = highs;
  }

  /// Units with the given ends of each range. The schema must name the classes.
  ///
  /// @throws DataException if it names none, or a range is not finite or runs backwards
  public static SharedUnits of(Schema schema, double[] lows, double[] highs) {
    int classCount = schema.classNames().size();
    if (classCount < 1 || classCount > RowChecks.MAX_CLASSES) {
      throw new DataException(
          "there must be from 1 to %d named classes, not %d"
              .formatted(RowChecks.MAX_CLASSES, classCount));
    }
    RowChecks.finite(lows, schema.featureCount());
    RowChecks.finite(highs, schema.featureCount());
    for (int feature = 0; feature < lows.length; feature++) {
      if (lows[feature] > highs[feature]) {
        throw new DataException("the range of feature " + feature + " ends below its start");
      }
    }
    return new SharedUnits(schema, lows.clone(), highs.clone());
  }

  /// The narrowest units that hold some row-major rows.
  public static SharedUnits spanning(Schema schema, double[] rows) {
    int width = schema.featureCount();
    RowChecks.finiteRows(rows, width);
    double[] lows = Arrays.copyOf(rows, width);
    double[] highs = lows.clone();
    for (int at = 0; at < rows.length; at++) {
      lows[at % width] = Math.min(lows[at % width], rows[at]);
      highs[at % width] = Math.max(highs[at % width], rows[at]);
    }
    return of(schema, lows, highs);
  }

  /// Reads a file that [#save] wrote.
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
  /// @throws DataException if the features differ
  public SharedUnits union(SharedUnits other) {
    List<String> names = schema.featureNames();
    List<String> otherNames = other.schema.featureNames();
    if (lows.length != other.lows.length || !Set.copyOf(names).equals(Set.copyOf(otherNames))) {
      throw new DataException("the features differ: " + difference(other));
    }
    double[] newLows = lows.clone();
    double[] newHighs = highs.clone();
    for (int feature = 0; feature < lows.length; feature++) {
      int twin = names.isEmpty() ? feature : otherNames.indexOf(names.get(feature));
      newLows[feature] = Math.min(lows[feature], other.lows[twin]);
      newHighs[feature] = Math.max(highs[feature], other.highs[twin]);
    }
    List<String> classes =
        Stream.concat(schema.classNames().stream(), other.schema.classNames().stream())
            .distinct()
            .sorted()
            .toList();
    return of(schema.withClasses(classes), newLows, newHighs);
  }

  /// The features and the classes.
  public Schema schema() {
    return schema;
  }

  /// The units in their stored form.
  public byte[] toBytes() {
    return FORMAT.write(this::write);
  }

  /// Writes [#toBytes] to a file that appears whole or not at all.
  public void save(Path file) {
    StateFormat.writeFile(file, toBytes());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SharedUnits that
        && schema.equals(that.schema)
        && Arrays.equals(lows, that.lows)
        && Arrays.equals(highs, that.highs);
  }

  @Override
  public int hashCode() {
    return Objects.hash(schema, Arrays.hashCode(lows), Arrays.hashCode(highs));
  }

  static SharedUnits read(StateReader in) {
    return of(in.readSchema(), in.readDoubles(), in.readDoubles());
  }

  void write(StateWriter out) {
    out.writeSchema(schema);
    out.writeDoubles(lows);
    out.writeDoubles(highs);
  }

  /// Each row as its shares `a` of the ranges, followed by `1 − a`. A value outside its range
  /// counts as the nearer end.
  double[] complementCode(double[] rows) {
    int width = lows.length;
    double[] coded = new double[Math.multiplyExact(2, rows.length)];
    for (int at = 0; at < rows.length; at += width) {
      for (int feature = 0; feature < width; feature++) {
        // Halved, so that the widest range does not overflow.
        double span = highs[feature] / 2 - lows[feature] / 2;
        double offset = rows[at + feature] / 2 - lows[feature] / 2;
        double share = span == 0 ? 0 : Math.clamp(offset / span, 0, 1);
        coded[2 * at + feature] = share;
        coded[2 * at + width + feature] = 1 - share;
      }
    }
    return coded;
  }

  private String difference(SharedUnits other) {
    List<String> names = schema.featureNames();
    List<String> otherNames = other.schema.featureNames();
    return Stream.concat(names.stream(), otherNames.stream())
        .filter(name -> names.contains(name) != otherNames.contains(name))
        .findFirst()
        .map(name -> "only one side has " + Refusal.quote(name))
        .orElse("one side has " + lows.length + ", and the other " + other.lows.length);
  }
}
