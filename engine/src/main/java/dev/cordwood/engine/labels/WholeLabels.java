package dev.cordwood.engine.labels;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;

/// What a list of labels answers for whole numbers, worked out once, so that they need not be
/// spelled.
final class WholeLabels {
  /// Odd, so that it spreads neighbouring numbers and merges none.
  private static final long SPREAD = 0x9e3779b97f4a7c15L;

  private final SortedKeys keys;

  /// By the place of its key; the last is for any other number.
  private final int[] codes;

  /// `rule` gives the code of a number's digits, or -1.
  WholeLabels(List<String> labels, ToIntFunction<String> rule) {
    LongStream spelled =
        labels.stream()
            .map(Spellings::number)
            .filter(Objects::nonNull)
            .mapToLong(BigDecimal::longValue);
    // Truth values answer to 0 and 1.
    long[] wholes = LongStream.concat(spelled, LongStream.of(0, 1)).distinct().toArray();
    this.keys = new SortedKeys(LongStream.of(wholes).map(each -> each * SPREAD).sorted().toArray());
    this.codes = new int[wholes.length + 1];
    codes[wholes.length] = -1;
    for (long whole : wholes) {
      codes[keys.placeOf(whole * SPREAD)] = rule.applyAsInt(Long.toString(whole));
    }
  }

  /// The code, or -1.
  int find(long whole) {
    return codes[keys.placeOf(whole * SPREAD)];
  }
}
