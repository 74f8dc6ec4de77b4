package dev.cordwood.engine.counters;

import static dev.cordwood.engine.model.CounterTable.MULTIPLIER;

import dev.cordwood.engine.labels.SortedKeys;
import java.util.Arrays;
import java.util.List;

/// The values of a [Family]'s counters, as one record for each stem and a last for any other stem.
/// So a row finds them all in a few neighbouring cache lines.
final class FamilyTable {
  final float[] records;

  private final int recordSize;
  private final SortedKeys stems;

  /// For each part of the stem, its run in [CounterBlock#terms], or the complement of its run in
  /// [CounterBlock#outcomes].
  private final int[] parts;

  FamilyTable(Family family, KeyParts.Builder keyParts) {
    this.records = family.records();
    this.recordSize = family.recordSize();
    this.stems = family.stems();
    this.parts =
        family.stem().stream()
            .mapToInt(
                part -> part.isTest() ? ~keyParts.outcome(List.of(part)) : keyParts.label(part))
            .toArray();
  }

  /// Writes where each row's record starts, from `start` on in [CounterBlock#records].
  void lookUp(CounterBlock block, int start) {
    long[] terms = block.terms;
    int count = block.count;
    Arrays.fill(terms, 0, count, 0);
    for (int part : parts) {
      if (part >= 0) {
        addLabels(terms, part * block.stride, count);
      } else {
        addOutcomes(terms, block.outcomes, ~part * block.stride, count);
      }
    }
    int[] into = block.records;
    stems.placesOf(terms, count, into, start);
    for (int row = 0; row < count; row++) {
      into[start + row] *= recordSize;
    }
  }

  /// Where the record of a block's only row starts.
  int lookUpOne(long[] terms, byte[] outcomes) {
    long key = 0;
    for (int part : parts) {
      key = MULTIPLIER * key + (part >= 0 ? terms[part] : KeyParts.term(outcomes[~part]));
    }
    return stems.placeOf(key) * recordSize;
  }

  private static void addLabels(long[] terms, int start, int count) {
    for (int row = 0; row < count; row++) {
      terms[row] = MULTIPLIER * terms[row] + terms[start + row];
    }
  }

  private static void addOutcomes(long[] keys, byte[] outcomes, int start, int count) {
    for (int row = 0; row < count; row++) {
      keys[row] = MULTIPLIER * keys[row] + KeyParts.term(outcomes[start + row]);
    }
  }
}
