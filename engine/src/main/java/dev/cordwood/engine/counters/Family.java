package dev.cordwood.engine.counters;

import static dev.cordwood.engine.model.CounterTable.INVERSE;
import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.labels.SortedKeys;
import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.CounterTable.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// [CounterTable]s that one lookup serves.
///
/// A table's key is a *stem* of labels, extended by the outcomes of a few tests, such as `age >
/// 30`. CatBoost makes many tables of each stem: a model of 350 tables may have 40 stems. Each step
/// of the hash can be undone, so the stems of training can be had back from the keys. A row then
/// looks up its stem alone, and its tests pick among that stem's ready values.
///
/// A stem that training never saw has the values for an absent key. CatBoost differs only where the
/// 64-bit key of such a row collides with a stored one.
///
/// @param stem the parts that all its tables' keys begin with
/// @param stems the hashes of those parts that the tables have, and maybe some more
/// @param members its tables
record Family(List<Part> stem, SortedKeys stems, List<Member> members) {
  /// The outcomes of this many tests fit in a byte.
  private static final int MAX_TESTS = Byte.SIZE;

  /// Most stems meet few of the outcomes in training. A table that would have more than this many
  /// places for each key stays alone.
  private static final int MAX_GROWTH = 8;

  private static final int FREE_PLACES = 256;

  /// Bounds a family's records.
  private static final long MAX_VALUES = 1 << 28;

  /// A table in a family.
  ///
  /// @param table the table
  /// @param firstCounter the number of its first counter in the model
  /// @param tests the parts after the stem
  record Member(CounterTable table, int firstCounter, List<Part> tests) {
    /// Its values for one stem.
    int recordSize() {
      return table.width() << tests.size();
    }
  }

  /// Each table is in one of the families.
  static List<Family> of(List<CounterTable> tables) {
    Map<List<Part>, List<Member>> byStem = new LinkedHashMap<>();
    int firstCounter = 0;
    for (CounterTable table : tables) {
      List<Part> parts = table.parts();
      int length = parts.size();
      while (length > 0 && parts.size() - length < MAX_TESTS && parts.get(length - 1).isTest()) {
        length--;
      }
      byStem
          .computeIfAbsent(parts.subList(0, length), unused -> new ArrayList<>())
          .add(new Member(table, firstCounter, parts.subList(length, parts.size())));
      firstCounter += table.width();
    }
    List<Family> families = new ArrayList<>();
    byStem.forEach((stem, candidates) -> divide(stem, candidates, families));
    return families;
  }

  /// The values for one stem: each member's counters in turn, and for each counter a value for each
  /// outcome of the tests, the first test's as the highest bit.
  int recordSize() {
    return members.stream().mapToInt(Member::recordSize).sum();
  }

  /// A record for each stem, and a last for all other stems.
  float[] records() {
    Member first = members.get(0);
    if (members.size() == 1 && first.tests.isEmpty() && stems.size() == first.table.size()) {
      return first.table.values();
    }
    int size = recordSize();
    float[] records = new float[(stems.size() + 1) * size];
    int offset = 0;
    for (Member member : members) {
      write(member, records, offset, size);
      offset += member.recordSize();
    }
    return records;
  }

  private void write(Member member, float[] records, int offset, int recordSize) {
    int testCount = member.tests.size();
    int width = member.table.width();
    float[] values = member.table.values();
    int[] places = requireNonNull(places(stems, member));
    for (int i = 0; i < places.length; i++) {
      int at = (i >> testCount) * recordSize + offset + (i & ((1 << testCount) - 1));
      for (int counter = 0; counter < width; counter++) {
        records[at + (counter << testCount)] = values[places[i] * width + counter];
      }
    }
  }

  /// Keeps together the tables that fit the stems, and gives each other a family of its own.
  private static void divide(List<Part> stem, List<Member> candidates, List<Family> into) {
    candidates.sort(Comparator.comparingInt(each -> each.tests.size()));
    SortedKeys stems = new SortedKeys(stemsOf(candidates));
    List<Member> members = new ArrayList<>();
    long valuesLeft = MAX_VALUES;
    for (Member each : candidates) {
      CounterTable table = each.table;
      long placeCount = (stems.size() + 1L) << each.tests.size();
      if (placeCount <= MAX_GROWTH * (long) table.size() + FREE_PLACES
          && placeCount <= valuesLeft / table.width()
          && places(stems, each) != null) {
        members.add(each);
        valuesLeft -= placeCount * table.width();
      } else {
        Member whole = new Member(table, each.firstCounter, List.of());
        into.add(new Family(table.parts(), new SortedKeys(table.keys()), List.of(whole)));
      }
    }
    if (!members.isEmpty()) {
      into.add(new Family(stem, stems, members));
    }
  }

  /// The place of a member's key for each stem and outcome; null if a key has none of the stems.
  private static int @Nullable [] places(SortedKeys stems, Member member) {
    int testCount = member.tests.size();
    long[] keys = member.table.keys();
    int[] places = new int[(stems.size() + 1) << testCount];
    Arrays.fill(places, keys.length);
    long[] outcomes = outcomes(testCount);
    long undo = power(INVERSE, testCount);
    for (int place = 0; place < keys.length; place++) {
      boolean hasStem = false;
      for (int outcome = 0; outcome < outcomes.length; outcome++) {
        int stem = stems.placeOf((keys[place] - outcomes[outcome]) * undo);
        if (stem < stems.size()) {
          places[(stem << testCount) + outcome] = place;
          hasStem = true;
        }
      }
      if (!hasStem) {
        return null;
      }
    }
    return places;
  }

  /// The stems, ascending; none where looking for them would not pay.
  ///
  /// A key does not show the outcomes that it was made with, so each gives a guess. All tables
  /// counted the same rows, which rules out most wrong guesses; the rest only take room.
  private static long[] stemsOf(List<Member> candidates) {
    CounterTable first = candidates.get(0).table;
    int testCount = candidates.get(0).tests.size();
    if (testCount == 0) {
      return first.keys();
    }
    if (candidates.size() == 1
        || 1 << testCount > MAX_GROWTH
        || (long) first.size() << testCount > MAX_VALUES) {
      return new long[0];
    }
    long undo = power(INVERSE, testCount);
    long[] guesses =
        Arrays.stream(outcomes(testCount))
            .flatMap(outcome -> Arrays.stream(first.keys()).map(key -> (key - outcome) * undo))
            .sorted()
            .toArray();
    long[] stems =
        IntStream.range(0, guesses.length)
            .filter(i -> i == 0 || guesses[i] != guesses[i - 1])
            .mapToLong(i -> guesses[i])
            .toArray();
    for (Member other : candidates.subList(1, candidates.size())) {
      stems = thoseIn(other.table, other.tests.size(), stems);
    }
    return stems;
  }

  private static long[] thoseIn(CounterTable table, int testCount, long[] stems) {
    SortedKeys keys = new SortedKeys(table.keys());
    long[] outcomes = outcomes(testCount);
    long factor = power(CounterTable.MULTIPLIER, testCount);
    long[] kept = new long[stems.length];
    int count = 0;
    for (long stem : stems) {
      for (long outcome : outcomes) {
        if (keys.placeOf(stem * factor + outcome) < keys.size()) {
          kept[count++] = stem;
          break;
        }
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /// What each outcome of the tests adds to a key.
  private static long[] outcomes(int testCount) {
    long[] keys = new long[1 << testCount];
    for (int outcome = 0; outcome < keys.length; outcome++) {
      for (int test = testCount - 1; test >= 0; test--) {
        keys[outcome] = CounterTable.extend(keys[outcome], (outcome >> test) & 1);
      }
    }
    return keys;
  }

  private static long power(long base, int exponent) {
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
  }
}
