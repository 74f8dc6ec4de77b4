package dev.cordwood.engine.counters;

import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.CounterTable.Part;
import dev.cordwood.kernels.Rows;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Works out, once for each row, the labels and tests that counters' keys are made of.
///
/// A list of tests has an *outcome*: a byte with a bit for each. It is the outcome of the list
/// without its last test, which is often another table's, and one more bit. That takes one shift
/// and one OR for eight rows.
final class KeyParts {
  /// The outcome of no tests, which is 0.
  private static final int NO_TESTS = 0;

  private static final VarHandle EIGHT_ROWS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final int[] labelColumns;

  private final ColumnTests[] tests;

  /// Three numbers for each longer list: its outcome, that of its start, and that of its last test.
  private final int[] joins;

  private final int outcomeCount;

  /// Numbers the labels and the outcomes that are asked for.
  static final class Builder {
    private final Map<Integer, Integer> labels = new LinkedHashMap<>();
    private final Map<List<Part>, Integer> outcomes = new HashMap<>(Map.of(List.of(), NO_TESTS));
    private final List<Part> tests = new ArrayList<>();
    private final IntStream.Builder joins = IntStream.builder();

    /// The label's run in [CounterBlock#terms].
    int label(Part part) {
      return 1 + labels.computeIfAbsent(part.column(), unused -> labels.size());
    }

    /// The tests' run in [CounterBlock#outcomes].
    int outcome(List<Part> list) {
      Integer known = outcomes.get(list);
      if (known != null) {
        return known;
      }
      int last = list.size() - 1;
      if (last == 0) {
        tests.add(list.get(0));
      } else {
        int start = outcome(list.subList(0, last));
        int end = outcome(list.subList(last, last + 1));
        joins.add(outcomes.size()).add(start).add(end);
      }
      outcomes.put(list, outcomes.size());
      return outcomes.size() - 1;
    }

    KeyParts build() {
      return new KeyParts(this);
    }

    private ColumnTests compile(List<Part> ofColumn) {
      return new ColumnTests(
          ofColumn, ofColumn.stream().mapToInt(test -> outcome(List.of(test))).toArray());
    }
  }

  private KeyParts(Builder builder) {
    labelColumns = builder.labels.keySet().stream().mapToInt(Integer::intValue).toArray();
    record Source(int column, boolean isLabel) {}
    Map<Source, List<Part>> bySource = new LinkedHashMap<>();
    for (Part test : builder.tests) {
      Source source = new Source(test.column(), test.kind() == CounterTable.Kind.IS_LABEL);
      bySource.computeIfAbsent(source, unused -> new ArrayList<>()).add(test);
    }
    tests = bySource.values().stream().map(builder::compile).toArray(ColumnTests[]::new);
    joins = builder.joins.build().toArray();
    outcomeCount = builder.outcomes.size();
  }

  int labelCount() {
    return labelColumns.length;
  }

  int outcomeCount() {
    return outcomeCount;
  }

  /// What an element adds to a key, after that has been multiplied.
  static long term(long element) {
    return CounterTable.extend(0, element);
  }

  /// As [#fill], for a block of one row.
  void fillOne(Rows rows, int row, long[] terms, byte[] outcomes) {
    for (int label = 0; label < labelColumns.length; label++) {
      terms[1 + label] = term(CounterTable.labelOf(rows.value(row, labelColumns[label])));
    }
    for (ColumnTests each : tests) {
      each.applyToOne(each.ordinal(rows.value(row, each.column)), outcomes);
    }
    outcomes[NO_TESTS] = 0;
    for (int i = 0; i < joins.length; i += 3) {
      outcomes[joins[i]] = (byte) (outcomes[joins[i + 1]] << 1 | outcomes[joins[i + 2]]);
    }
  }

  void fill(Rows rows, int firstRow, CounterBlock block) {
    int stride = block.stride;
    long[] terms = block.terms;
    for (int label = 0; label < labelColumns.length; label++) {
      for (int row = 0, start = (1 + label) * stride; row < block.count; row++) {
        double value = rows.value(firstRow + row, labelColumns[label]);
        terms[start + row] = term(CounterTable.labelOf(value));
      }
    }
    for (ColumnTests each : tests) {
      for (int row = 0; row < block.count; row++) {
        terms[row] = each.ordinal(rows.value(firstRow + row, each.column));
      }
      each.apply(terms, block.count, block.outcomes, stride);
    }
    Arrays.fill(block.outcomes, 0, stride, (byte) 0);
    for (int i = 0; i < joins.length; i += 3) {
      join(block.outcomes, joins[i] * stride, joins[i + 1] * stride, joins[i + 2] * stride, stride);
    }
  }

  private static void join(byte[] outcomes, int into, int start, int last, int stride) {
    for (int row = 0; row != stride; row += Long.BYTES) {
      long earlier = (long) EIGHT_ROWS.get(outcomes, start + row);
      EIGHT_ROWS.set(
          outcomes, into + row, earlier << 1 | (long) EIGHT_ROWS.get(outcomes, last + row));
    }
  }
}
