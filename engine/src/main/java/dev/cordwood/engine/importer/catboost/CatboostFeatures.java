package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.Counters;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.PackedNode;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/// A CatBoost model's features and the tests on them, whichever file they came from.
///
/// Trees name a test by its place in one list: all numeric borders, then all one-hot values, then
/// all counter borders. The `add` methods must be called in that order.
final class CatboostFeatures {
  private record Test(int column, double operand, boolean oneHot, boolean nanPasses) {}

  private record Numeric(int column, boolean nanIsMax) {
    /// With `nan_mode=Max`, CatBoost reads NaN as infinity, which is not above an infinite border.
    boolean nanPasses(double border) {
      return nanIsMax && (float) border < Float.POSITIVE_INFINITY;
    }
  }

  private final Map<Integer, Numeric> numerics = new HashMap<>();
  private final Map<Integer, Integer> categoricalColumns = new HashMap<>();
  private final TreeMap<Integer, String> names = new TreeMap<>();
  private final List<Test> tests = new ArrayList<>();
  private final CatboostCounters counters = new CatboostCounters();

  /// `index` counts among the numeric features, and `column` among all.
  void addNumeric(int index, int column, String name, boolean nanIsMax, double[] borders) {
    addColumn(column, name);
    Numeric numeric = new Numeric(column, nanIsMax);
    numerics.put(index, numeric);
    for (double border : borders) {
      tests.add(new Test(column, border, false, numeric.nanPasses(border)));
    }
  }

  void addCategorical(int index, int column, String name) {
    addColumn(column, name);
    categoricalColumns.put(index, column);
  }

  void addOneHot(int index, double[] hashes) {
    int column = categoricalColumn(index);
    // CatBoost writes hashes signed or unsigned.
    Arrays.stream(hashes)
        .forEach(hash -> tests.add(new Test(column, (int) (long) hash, true, false)));
  }

  void addCounter(
      CatboostCounters.Counts counts, CatboostCounters.Formula formula, double[] borders) {
    int column = ~counters.add(counts, formula);
    Arrays.stream(borders).forEach(border -> tests.add(new Test(column, border, false, false)));
  }

  CounterTable.Part labelPart(int index) {
    return new CounterTable.Part(CounterTable.Kind.LABEL, categoricalColumn(index), 0);
  }

  CounterTable.Part borderPart(int index, float border) {
    Numeric numeric = numerics.get(index);
    if (numeric == null) {
      throw Refusal.damaged("numeric feature " + index + " does not exist");
    }
    return new CounterTable.Part(
        numeric.nanPasses(border) ? CounterTable.Kind.ABOVE_OR_MISSING : CounterTable.Kind.ABOVE,
        numeric.column(),
        border);
  }

  CounterTable.Part oneHotPart(int index, int hash) {
    return new CounterTable.Part(CounterTable.Kind.IS_LABEL, categoricalColumn(index), hash);
  }

  Features features() {
    List<String> given = List.copyOf(names.values());
    boolean real = given.size() == count() && !given.contains("");
    return new Features(
        count(),
        real ? Features.realNames(given, "") : List.of(),
        Map.of(),
        "",
        true,
        Set.copyOf(categoricalColumns.values()));
  }

  /// Hashes need all 32 bits, so a model with labels takes doubles. Its borders are then widened to
  /// send each double the way that its float32 would go.
  Precision inputs() {
    return categoricalColumns.isEmpty() ? Precision.FLOAT32 : Precision.FLOAT64;
  }

  Counters counters() {
    return counters.build();
  }

  /// Call after [#counters].
  Node.Split split(int index, int ifFails, int ifPasses) {
    if (index < 0 || index >= tests.size()) {
      throw Refusal.damaged("split " + index + " is out of range for " + tests.size() + " tests");
    }
    Test test = tests.get(index);
    if (test.oneHot()) {
      return new Node.CategorySplit(
          test.column(), new double[] {test.operand()}, false, ifPasses, ifFails);
    }
    int column = test.column() >= 0 ? test.column() : count() + counters.place(~test.column());
    double threshold = PackedNode.widen((float) test.operand());
    return new Node.NumericSplit(column, threshold, !test.nanPasses(), false, ifFails, ifPasses);
  }

  private int count() {
    return names.isEmpty() ? 0 : names.lastKey() + 1;
  }

  private void addColumn(int column, String name) {
    if (names.put(Limits.check(column, Limits.MAX_NODES, "features"), name) != null) {
      throw Refusal.damaged("two features share column " + column);
    }
  }

  private int categoricalColumn(int index) {
    Integer column = categoricalColumns.get(index);
    if (column == null) {
      throw Refusal.damaged("categorical feature " + index + " does not exist");
    }
    return column;
  }
}
