package dev.cordwood.engine.labels;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Finds a string's number in two flat arrays. A row is filled with a lookup for each name and each
/// label, and a `HashMap` follows two more pointers for every one.
public final class TextIndex {
  /// Keys that collide more often than this go to a `HashMap`, which stays fast even then.
  private static final int MAX_PROBES = 4;

  private final @Nullable String[] keys;

  /// For each slot, its key's hash and then its number.
  private final int[] entries;

  private final int shift;
  private final Map<String, Integer> overflow = new HashMap<>();

  public TextIndex(Map<String, Integer> numbers) {
    int slots = Integer.highestOneBit(Math.max(1, numbers.size())) * 4;
    this.keys = new String[slots + MAX_PROBES];
    this.entries = new int[2 * keys.length];
    this.shift = Integer.numberOfLeadingZeros(slots - 1);
    numbers.forEach(this::add);
  }

  @SuppressWarnings("ReferenceEquality") // It spares comparing the characters of a literal.
  public int find(String text, int ifAbsent) {
    int hash = text.hashCode();
    int first = firstSlot(hash);
    for (int slot = first; slot != first + MAX_PROBES; slot++) {
      String key = keys[slot];
      if (key == text || (entries[2 * slot] == hash && text.equals(key))) {
        return entries[2 * slot + 1];
      } else if (key == null) {
        return ifAbsent;
      }
    }
    Integer number = overflow.get(text);
    return number == null ? ifAbsent : number;
  }

  private void add(String key, int number) {
    int first = firstSlot(key.hashCode());
    for (int slot = first; slot < first + MAX_PROBES; slot++) {
      if (keys[slot] == null) {
        keys[slot] = key;
        entries[2 * slot] = key.hashCode();
        entries[2 * slot + 1] = number;
        return;
      }
    }
    overflow.put(key, number);
  }

  /// Fibonacci hashing, which spreads names that differ only in a last digit.
  private int firstSlot(int hash) {
    return (hash * 0x9E3779B9) >>> shift;
  }
}
