package dev.cordwood.engine.json;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// An array of numbers. Model files are mostly these, so they take four bytes each where that is
/// exact.
public final class Numbers {
  private float[] narrow = new float[32];
  private double @Nullable [] wide;
  private int size;

  /// By index, the integers that float64 rounds.
  private Map<Integer, Long> rounded = Map.of();

  Numbers() {}

  public int size() {
    return size;
  }

  public double get(int index) {
    if (index < 0 || index >= size) {
      throw Refusal.damaged("index " + index + " is out of range for a list of " + size);
    }
    return wide != null ? wide[index] : narrow[index];
  }

  public double[] toArray() {
    double[] all = new double[size];
    for (int i = 0; i < size; i++) {
      all[i] = get(i);
    }
    return all;
  }

  public int[] toInts() {
    int[] all = new int[size];
    for (int i = 0; i < size; i++) {
      all[i] = getInt(i);
    }
    return all;
  }

  public float getFloat(int index) {
    return (float) get(index);
  }

  public int getInt(int index) {
    return toInt(get(index));
  }

  /// A whole number, with all its 64 bits.
  public long getLong(int index) {
    return rounded.getOrDefault(index, (long) get(index));
  }

  static int toInt(double value) {
    if ((int) value != value) {
      throw Refusal.damaged(value + " stands where a 32-bit whole number belongs");
    }
    return (int) value;
  }

  void addLong(long value) {
    if ((long) (double) value != value) {
      rounded = rounded.isEmpty() ? new HashMap<>() : rounded;
      rounded.put(size, value);
    }
    add((double) value);
  }

  void add(double value) {
    if (wide == null && (float) value != value && !Double.isNaN(value)) {
      wide = new double[narrow.length];
      for (int i = 0; i < size; i++) {
        wide[i] = narrow[i];
      }
      narrow = new float[0];
    }
    if (wide != null) {
      wide = size < wide.length ? wide : Arrays.copyOf(wide, grownSize());
      wide[size++] = value;
    } else {
      narrow = size < narrow.length ? narrow : Arrays.copyOf(narrow, grownSize());
      narrow[size++] = (float) value;
    }
  }

  Numbers trimmed() {
    if (wide != null) {
      wide = Arrays.copyOf(wide, size);
    } else {
      narrow = Arrays.copyOf(narrow, size);
    }
    return this;
  }

  private int grownSize() {
    return 2 * Limits.check(size, Limits.MAX_NODES, "numbers in one list");
  }
}
