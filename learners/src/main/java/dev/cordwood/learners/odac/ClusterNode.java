package dev.cordwood.learners.odac;

import static java.util.Objects.requireNonNull;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A cluster in the changing tree. A leaf gathers correlations; a split node keeps only the
/// diameter and the bound that it had when it split. A measure that is not yet known is NaN.
final class ClusterNode {
  private final int[] series;
  private List<ClusterNode> children = List.of();
  private @Nullable Correlations correlations;
  private long rowCount;
  private double diameter = Double.NaN;
  private double secondDiameter = Double.NaN;
  private double bound = Double.NaN;

  ClusterNode(int[] series) {
    this.series = series;
  }

  static ClusterNode read(StateReader in) {
    ClusterNode node = new ClusterNode(in.readInts());
    in.require(node.series.length > 0, "a cluster is empty");
    node.rowCount = in.readLong();
    node.diameter = in.readDouble();
    node.secondDiameter = in.readDouble();
    node.bound = in.readDouble();
    if (in.readBoolean()) {
      node.children = List.of(read(in), read(in));
      int[] parted =
          node.children.stream()
              .flatMapToInt(each -> Arrays.stream(each.series))
              .sorted()
              .toArray();
      in.require(Arrays.equals(parted, node.series), "a split loses or repeats a series");
    } else if (node.rowCount > 0) {
      node.correlations = Correlations.read(in, node.series.length);
    }
    return node;
  }

  void write(StateWriter out) {
    out.writeInts(series);
    out.writeLong(rowCount);
    out.writeDouble(diameter);
    out.writeDouble(secondDiameter);
    out.writeDouble(bound);
    out.writeBoolean(!children.isEmpty());
    children.forEach(child -> child.write(out));
    if (correlations != null) {
      correlations.write(out);
    }
  }

  /// Whether it has each of that many series, in order.
  boolean hasAll(int seriesCount) {
    return series.length == seriesCount
        && IntStream.range(0, seriesCount).allMatch(i -> series[i] == i);
  }

  void add(double[] row) {
    if (!children.isEmpty()) {
      children.getFirst().add(row);
      children.getLast().add(row);
      return;
    }
    if (correlations == null) {
      correlations = new Correlations(series.length);
    }
    correlations.add(row, series);
    rowCount++;
  }

  /// Tests the leaves from left to right, after [#add]. Returns whether the tree changed.
  boolean check(OdacSettings settings) {
    return children.isEmpty() ? splitIfDue(measure(settings), settings) : checkChildren(settings);
  }

  SeriesCluster describe(IntFunction<String> nameOf) {
    return new SeriesCluster(
        Arrays.stream(series).boxed().toList(),
        Arrays.stream(series).mapToObj(nameOf).toList(),
        known(diameter),
        known(secondDiameter),
        known(bound),
        children.stream().map(child -> child.describe(nameOf)).toList());
  }

  private boolean checkChildren(OdacSettings settings) {
    boolean changed = false;
    for (ClusterNode child : children) {
      if (!child.children.isEmpty()) {
        changed |= child.checkChildren(settings);
        continue;
      }
      Distances distances = child.measure(settings);
      // A part that is wider than the whole once was shows that the correlations have changed.
      if (child.diameter - diameter > Math.max(child.bound, bound)) {
        merge();
        return true;
      }
      changed |= child.splitIfDue(distances, settings);
    }
    return changed;
  }

  /// Brings a leaf's measures up to date. A lone series has no distances.
  private @Nullable Distances measure(OdacSettings settings) {
    Correlations gathered = requireNonNull(correlations);
    bound = settings.rule().bound(settings.confidence(), rowCount);
    if (series.length == 1) {
      diameter = settings.rule() == OdacRule.RIVER ? gathered.variance(0) : 0;
      return null;
    }
    Distances distances = Distances.of(gathered, series.length);
    diameter = distances.largest();
    secondDiameter = distances.secondLargest();
    return distances;
  }

  private boolean splitIfDue(@Nullable Distances distances, OdacSettings settings) {
    if (distances == null || series.length < 3) {
      return false;
    }
    double pairs = series.length * (series.length - 1.0) / 2;
    double mean = distances.sum() / (settings.rule() == OdacRule.RIVER ? (double) rowCount : pairs);
    double least = distances.least();
    boolean pivotsAreSure = diameter - secondDiameter > bound || settings.tieThreshold() > bound;
    boolean isUneven = (diameter - least) * Math.abs(diameter + least - 2 * mean) > bound;
    if (pivotsAreSure && isUneven) {
      split(distances.firstPivot(), distances.secondPivot());
    }
    return !children.isEmpty();
  }

  private void split(int firstPivot, int secondPivot) {
    Correlations gathered = requireNonNull(correlations);
    IntStream.Builder first = IntStream.builder();
    IntStream.Builder second = IntStream.builder();
    for (int i = 0; i < series.length; i++) {
      boolean joinsFirst =
          i == firstPivot
              || (i != secondPivot
                  && gathered.distance(i, firstPivot) < gathered.distance(i, secondPivot));
      (joinsFirst ? first : second).accept(series[i]);
    }
    children =
        List.of(
            new ClusterNode(first.build().toArray()), new ClusterNode(second.build().toArray()));
    correlations = null;
  }

  private void merge() {
    children = List.of();
    rowCount = 0;
    diameter = Double.NaN;
    secondDiameter = Double.NaN;
    bound = Double.NaN;
  }

  private static OptionalDouble known(double measure) {
    return Double.isNaN(measure) ? OptionalDouble.empty() : OptionalDouble.of(measure);
  }
}
