package dev.cordwood.engine.model;

import dev.cordwood.engine.io.ByteCursor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/// A forest's [CounterTable]s. To the trees, their counters are further columns after the row's
/// own.
public final class Counters {
  public static final Counters NONE = new Counters(List.of());

  private final CounterTable[] tables;

  /// For each counter, the input columns that it is made from, ascending.
  private final List<List<Integer>> sources = new ArrayList<>();

  /// For each counter, those of its sources whose whole label is part of its key.
  private final List<List<Integer>> labelSources = new ArrayList<>();

  public Counters(List<CounterTable> tables) {
    this.tables = tables.toArray(CounterTable[]::new);
    for (CounterTable table : tables) {
      List<Integer> all = table.columns(unused -> true);
      List<Integer> labels = table.columns(part -> part.kind() == CounterTable.Kind.LABEL);
      sources.addAll(Collections.nCopies(table.width, all));
      labelSources.addAll(Collections.nCopies(table.width, labels.isEmpty() ? all : labels));
    }
  }

  public int count() {
    return sources.size();
  }

  public List<Integer> sources(int counter) {
    return sources.get(counter);
  }

  /// The columns that share a counter's SHAP value. CatBoost credits the labels that are counted,
  /// and not the borders and one-hot tests that are combined with them.
  public List<Integer> shapSources(int counter) {
    return labelSources.get(counter);
  }

  public List<CounterTable> tables() {
    return List.of(tables);
  }

  void write(SectionBuffer out) {
    for (CounterTable table : tables) {
      out.addInt(table.parts.length);
      out.addInt(table.keys.length);
      out.addInt(table.width);
      for (CounterTable.Part part : table.parts) {
        out.addInt(part.kind().id);
        out.addInt(part.column());
        out.addDouble(part.operand());
      }
      Arrays.stream(table.keys).forEach(out::addLong);
      for (float value : table.values) {
        out.addFloat(value);
      }
    }
  }

  static Counters read(MemorySegment section, int featureCount) {
    Limits.check(section.byteSize(), Limits.MAX_FILE_BYTES, "bytes of counters");
    ByteCursor in = new ByteCursor(ByteBuffer.wrap(section.toArray(ValueLayout.JAVA_BYTE)));
    List<CounterTable> tables = new ArrayList<>();
    while (in.remaining() > 0) {
      int partCount = in.i32();
      int keyCount = in.i32();
      int width = in.i32();
      List<CounterTable.Part> parts = new ArrayList<>();
      for (ByteBuffer stored = in.take(partCount, 16); stored.hasRemaining(); ) {
        CounterTable.Part part =
            new CounterTable.Part(kind(stored.getInt()), stored.getInt(), stored.getDouble());
        if (part.column() < 0 || part.column() >= featureCount) {
          throw Refusal.damaged("a counter reads column " + part.column() + " of " + featureCount);
        }
        parts.add(part);
      }
      LongBuffer storedKeys = in.take(keyCount, Long.BYTES).asLongBuffer();
      FloatBuffer storedValues = in.take((keyCount + 1L) * width, Float.BYTES).asFloatBuffer();
      long[] keys = new long[keyCount];
      float[] values = new float[storedValues.remaining()];
      storedKeys.get(keys);
      storedValues.get(values);
      tables.add(new CounterTable(parts, keys, width, values));
    }
    return new Counters(tables);
  }

  private static CounterTable.Kind kind(int id) {
    return Arrays.stream(CounterTable.Kind.values())
        .filter(kind -> kind.id == id)
        .findFirst()
        .orElseThrow(() -> Refusal.damaged("a counter has a part of kind " + id));
  }
}
