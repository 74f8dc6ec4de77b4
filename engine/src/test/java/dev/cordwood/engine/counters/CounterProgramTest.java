package dev.cordwood.engine.counters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.CounterTable.Kind;
import dev.cordwood.engine.model.CounterTable.Part;
import dev.cordwood.engine.model.Counters;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The program against one binary search for each table. Columns 0 to 2 hold labels, and 3 and 4
/// numbers.
class CounterProgramTest {
  private static final int LABELS = 3;
  private static final double[] NUMBERS = {
    Double.NEGATIVE_INFINITY, -1e300, -1, -0.0, 0, 0.1, 0.1f, 2, Double.POSITIVE_INFINITY
  };

  private record Table(List<double[]> rows) implements Rows {
    @Override
    public boolean holdsDoubles() {
      return true;
    }

    @Override
    public double value(int row, int column) {
      return rows.get(row)[column];
    }
  }

  /// With an odd seed the tables are as no single training leaves them: their parts are in any
  /// order, and each has counted other rows.
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void givesEachTablesOwnValues(int seed) {
    Random random = new Random(seed);
    int labelCount = 2 + 10 * seed;
    List<double[]> training = rows(random, 300, labelCount);
    List<CounterTable> tables = new ArrayList<>();
    while (tables.size() < 60) {
      List<Part> parts = new ArrayList<>();
      IntStream.range(0, LABELS)
          .filter(each -> random.nextBoolean())
          .forEach(i -> parts.add(label(i)));
      int testCount = random.nextInt(parts.isEmpty() ? 1 : 0, random.nextInt(8) == 0 ? 11 : 4);
      Stream.generate(() -> test(random)).limit(testCount).forEach(parts::add);
      boolean isOdd = seed % 2 == 1 && random.nextInt(4) == 0;
      if (isOdd) {
        Collections.shuffle(parts, random);
      }
      tables.add(table(parts, isOdd ? rows(random, random.nextInt(300), 9) : training, random));
    }
    List<double[]> scored = new ArrayList<>(training.subList(0, 100));
    scored.addAll(rows(random, 100, labelCount + 2));
    assertAgrees(tables, new Table(scored));
  }

  @Test
  void tablesWithTheSameLabelsShareOneLookup() {
    Random random = new Random(1);
    List<double[]> training = rows(random, 500, 10);
    List<CounterTable> tables = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      tables.add(table(List.of(label(0), test(random)), training, random));
      tables.add(table(List.of(label(0), label(1), test(random), test(random)), training, random));
    }
    tables.add(table(List.of(label(0)), training, random));
    assertThat(Family.of(tables)).hasSize(2);
    assertAgrees(tables, new Table(training));
  }

  @Test
  void aDamagedTableIsRefused() {
    assertThatThrownBy(
            () -> new CounterTable(List.of(label(0)), new long[] {2, 1}, 1, new float[3]))
        .hasMessageContaining("out of order");
    Part withNan = new Part(Kind.ABOVE, 0, Double.NaN);
    assertThatThrownBy(() -> new CounterTable(List.of(withNan), new long[0], 1, new float[1]))
        .hasMessageContaining("NaN");
  }

  private static void assertAgrees(List<CounterTable> tables, Table rows) {
    CounterProgram program = new CounterProgram(new Counters(tables));
    CounterBlock block = new CounterBlock();
    Scratch scratch = new Scratch();
    int first = 0;
    for (int count : new int[] {130, 1, 13, 1, 8, 2, 1, 40}) {
      program.lookUp(rows, first, count, block, scratch);
      int counter = 0;
      for (CounterTable table : tables) {
        for (int i = 0; i < table.width(); i++, counter++) {
          float[] expected = new float[count];
          for (int row = 0; row < count; row++) {
            long key = key(table.parts(), rows.rows.get(first + row));
            int found = Arrays.binarySearch(table.keys(), key);
            expected[row] = table.values()[(found < 0 ? table.size() : found) * table.width() + i];
          }
          float[] read = new float[count];
          program.read(counter, block, 0, count, read);
          assertThat(read).isEqualTo(expected);
          assertThat(program.value(counter, block, count - 1)).isEqualTo(expected[count - 1]);
        }
      }
      first += count;
    }
  }

  private static long key(List<Part> parts, double[] row) {
    long key = 0;
    for (Part part : parts) {
      double value = row[part.column()];
      long element =
          switch (part.kind()) {
            case LABEL -> CounterTable.labelOf(value);
            case ABOVE -> (float) value > part.operand() ? 1 : 0;
            case ABOVE_OR_MISSING -> (float) value <= part.operand() ? 0 : 1;
            case IS_LABEL -> value == part.operand() ? 1 : 0;
          };
      key = CounterTable.extend(key, element);
    }
    return key;
  }

  private static CounterTable table(List<Part> parts, List<double[]> counted, Random random) {
    long[] keys = counted.stream().mapToLong(row -> key(parts, row)).sorted().distinct().toArray();
    int width = random.nextInt(1, 4);
    float[] values = new float[(keys.length + 1) * width];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat();
    }
    return new CounterTable(parts, keys, width, values);
  }

  private static Part label(int column) {
    return new Part(Kind.LABEL, column, 0);
  }

  private static Part test(Random random) {
    if (random.nextInt(3) == 0) {
      return new Part(Kind.IS_LABEL, random.nextInt(LABELS), hash(random.nextInt(3)));
    }
    Kind kind = random.nextBoolean() ? Kind.ABOVE : Kind.ABOVE_OR_MISSING;
    return new Part(kind, LABELS + random.nextInt(2), NUMBERS[random.nextInt(NUMBERS.length)]);
  }

  private static List<double[]> rows(Random random, int count, int labelCount) {
    List<double[]> rows = new ArrayList<>();
    while (rows.size() < count) {
      double[] row = new double[LABELS + 2];
      for (int i = 0; i < row.length; i++) {
        row[i] =
            i < LABELS ? hash(random.nextInt(labelCount)) : NUMBERS[random.nextInt(NUMBERS.length)];
        row[i] = random.nextInt(20) == 0 ? Double.NaN : row[i];
      }
      rows.add(row);
    }
    return rows;
  }

  private static int hash(int label) {
    return new Random(label).nextInt();
  }
}
