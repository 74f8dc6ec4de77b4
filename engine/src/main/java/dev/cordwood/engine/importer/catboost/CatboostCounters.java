package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.Counters;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// Turns CatBoost's tables of counts, and the formulas over them, into [Counters] of finished
/// values.
final class CatboostCounters {
  /// In the order of their numbers in a `.cbm` file.
  static final List<String> TYPES =
      List.of(
          "Borders",
          "Buckets",
          "BinarizedTargetMeanValue",
          "FloatTargetMeanValue",
          "Counter",
          "FeatureFreq");

  /// CatBoost's mark for an empty slot of a hash table.
  static final long NO_KEY = -1;

  /// What was counted in training for each key: a count for each target class, a sum and a count,
  /// or one count, by the type.
  static final class Counts {
    private final List<CounterTable.Part> parts;
    private final String type;
    private final double denominator;
    private final TreeMap<Long, double[]> byKey = new TreeMap<>();

    Counts(List<CounterTable.Part> parts, String type, double denominator) {
      if (!TYPES.contains(type)) {
        throw Refusal.unsupported("counter type " + Refusal.quote(type) + " is not supported");
      }
      // Keys take labels first, then borders, then one-hot values.
      this.parts =
          parts.stream()
              .sorted(
                  Comparator.comparingInt(
                      part ->
                          switch (part.kind()) {
                            case LABEL -> 0;
                            case ABOVE, ABOVE_OR_MISSING -> 1;
                            case IS_LABEL -> 2;
                          }))
              .toList();
      this.type = type;
      this.denominator = denominator;
    }

    static int width(String type, int classCount) {
      return type.endsWith("MeanValue") ? 2 : type.startsWith("B") ? classCount : 1;
    }

    void put(long key, double[] counts) {
      if (key != NO_KEY) {
        byKey.put(key, counts);
      }
    }
  }

  /// How counts become a feature.
  record Formula(int targetClass, float priorGood, float priorTotal, float shift, float scale) {
    /// `counts` is empty for a key that training never saw.
    float value(Counts table, double[] counts) {
      double good = 0;
      double total = 0;
      for (int i = 0; i < counts.length; i++) {
        boolean isGood =
            switch (table.type) {
              case "Borders" -> i > (counts.length == 2 ? 0 : targetClass);
              case "Buckets" -> i == targetClass;
              default -> i == 0;
            };
        good += isGood ? counts[i] : 0;
        total += table.type.endsWith("MeanValue") && i == 0 ? 0 : counts[i];
      }
      if (table.type.equals("Counter") || table.type.equals("FeatureFreq")) {
        total = table.denominator;
      }
      return (((float) good + priorGood) / ((float) total + priorTotal) + shift) * scale;
    }
  }

  private final List<Formula> formulas = new ArrayList<>();
  private final Map<Counts, List<Integer>> formulasByTable = new LinkedHashMap<>();
  private int[] places = new int[0];

  /// Returns the counter's number.
  int add(Counts counts, Formula formula) {
    formulasByTable.computeIfAbsent(counts, key -> new ArrayList<>()).add(formulas.size());
    formulas.add(formula);
    return formulas.size() - 1;
  }

  /// Where [#build] put a counter.
  int place(int counter) {
    return places[counter];
  }

  Counters build() {
    places = new int[formulas.size()];
    List<CounterTable> tables = new ArrayList<>();
    int next = 0;
    for (Map.Entry<Counts, List<Integer>> entry : formulasByTable.entrySet()) {
      for (int counter : entry.getValue()) {
        places[counter] = next++;
      }
      tables.add(table(entry.getKey(), entry.getValue().stream().map(formulas::get).toList()));
    }
    return new Counters(tables);
  }

  private static CounterTable table(Counts counts, List<Formula> formulas) {
    List<double[]> rows = new ArrayList<>(counts.byKey.values());
    rows.add(new double[0]);
    float[] values =
        new float
            [Limits.check(
                (long) rows.size() * formulas.size(), Limits.MAX_NODES, "counter values")];
    for (int i = 0; i < values.length; i++) {
      values[i] = formulas.get(i % formulas.size()).value(counts, rows.get(i / formulas.size()));
    }
    long[] keys = counts.byKey.keySet().stream().mapToLong(Long::longValue).toArray();
    return new CounterTable(counts.parts, keys, formulas.size(), values);
  }
}
