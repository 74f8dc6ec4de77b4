package dev.cordwood.trainer.stream.hoeffding;

import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.stream.hoeffding.ValueSplit.Side;
import dev.cordwood.trainer.support.Float32Cuts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// How the target goes with one feature in a [ValueLeaf]: its mean in each of some ascending ranges
/// of the feature, which never overlap, so the means on both sides of a cut between two are exact.
///
/// A value outside all ranges starts a bin of its own. When there are too many, the lightest two
/// neighbours merge, which keeps the bins near quantiles even if the values come in order. The bins
/// of categories never merge.
final class TargetBins {
  // A bin's fields.
  private static final int LOW = 0;
  private static final int HIGH = 1;
  private static final int WEIGHT = 2;
  private static final int MEAN = 3;
  private static final int FIELDS = 4;

  private static final double[] NONE = {};

  private final boolean isCategorical;
  private final int maxBins;
  private final double absent;

  private double[] bins = NONE;
  private int count;
  private Side missing = Side.EMPTY;

  /// Missing numbers go the way of an `absent` entry, or if that is NaN, the way that gains most.
  TargetBins(boolean isCategorical, int maxBins, double absent) {
    this.isCategorical = isCategorical;
    this.maxBins = maxBins;
    this.absent = absent;
  }

  /// Returns by how much [#byteSize] has changed.
  long add(double value, double target, double weight) {
    if (Double.isNaN(value)) {
      missing = missing.plus(weight, target);
      return 0;
    }
    int room = bins.length;
    int at = FIELDS * firstReaching(value);
    if (at == FIELDS * count || value < bins[at + LOW]) {
      insert(at, value);
    }
    addTo(at, weight, target);
    if (count > maxBins && !isCategorical) {
      mergeLightest();
    }
    return (long) (bins.length - room) * Double.BYTES;
  }

  /// Null when no split gains anything.
  @Nullable ValueSplit bestSplit() {
    int[] order = isCategorical ? byMean() : IntStream.range(0, count).toArray();
    Side[] from = new Side[count + 1];
    from[count] = Side.EMPTY;
    for (int place = count - 1; place >= 0; place--) {
      from[place] = with(from[place + 1], order[place]);
    }
    boolean followsAbsent = !isCategorical && !Double.isNaN(absent);
    ValueSplit best = null;
    double bestGain = 0;
    Side low = Side.EMPTY;
    for (int cut = 1; cut <= count; cut++) {
      low = with(low, order[cut - 1]);
      Side high = from[cut];
      double gainIfLow = ValueSplit.gain(low.plus(missing), high);
      double gainIfHigh = ValueSplit.gain(low, high.plus(missing));
      boolean missingGoesLow =
          followsAbsent
              ? absent <= thresholdAt(cut)
              : missing.weight() > 0 ? gainIfLow > gainIfHigh : low.weight() >= high.weight();
      double gain = missingGoesLow ? gainIfLow : gainIfHigh;
      if (gain > bestGain) {
        bestGain = gain;
        best =
            missingGoesLow
                ? splitAt(order, cut, true, low.plus(missing), high)
                : splitAt(order, cut, false, low, high.plus(missing));
      }
    }
    return best;
  }

  long byteSize() {
    return 5L * FeatureStats.OBJECT_BYTES + (long) bins.length * Double.BYTES;
  }

  void write(StateWriter out) {
    out.writeDoubles(Arrays.copyOf(bins, FIELDS * count));
    out.writeInt(bins.length / FIELDS);
    out.writeDouble(missing.weight());
    out.writeDouble(missing.mean());
  }

  void read(StateReader in) {
    double[] used = in.readDoubles();
    int room = in.readInt();
    count = used.length / FIELDS;
    in.require(
        used.length % FIELDS == 0 && count <= room && room <= 2 * Math.max(count, maxBins),
        "a feature's bins do not fit their room");
    bins = Arrays.copyOf(used, FIELDS * room);
    missing = new Side(in.readDouble(), in.readDouble());
  }

  /// A tree sends missing and unknown categories right, so the listed ones are the other side's.
  private ValueSplit splitAt(int[] order, int cut, boolean missingGoesLow, Side low, Side high) {
    if (!isCategorical) {
      return new ValueSplit(NONE, thresholdAt(cut), missingGoesLow, low, high);
    }
    double[] codes =
        Arrays.stream(order, missingGoesLow ? cut : 0, missingGoesLow ? count : cut)
            .mapToDouble(bin -> bins[FIELDS * bin + LOW])
            .sorted()
            .toArray();
    return missingGoesLow
        ? new ValueSplit(codes, Double.NaN, false, high, low)
        : new ValueSplit(codes, Double.NaN, false, low, high);
  }

  /// Above the first `cut` bins. A cut above all of them parts the missing values from the rest.
  private double thresholdAt(int cut) {
    if (cut == count) {
      return Float.MAX_VALUE;
    }
    double below = bins[FIELDS * (cut - 1) + HIGH];
    double above = bins[FIELDS * cut + LOW];
    return Float32Cuts.align(Math.min((below + above) / 2, Math.nextDown(above)), below, above);
  }

  /// The best two sets of categories are on either side of a cut in this order (Fisher, 1958).
  private int[] byMean() {
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(bin -> bins[FIELDS * bin + MEAN]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private Side with(Side side, int bin) {
    return side.plus(bins[FIELDS * bin + WEIGHT], bins[FIELDS * bin + MEAN]);
  }

  private int firstReaching(double value) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (bins[FIELDS * middle + HIGH] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private void insert(int at, double value) {
    if (FIELDS * count == bins.length) {
      int room = Math.max(2, 2 * count);
      bins = Arrays.copyOf(bins, FIELDS * (isCategorical ? room : Math.min(room, maxBins + 1)));
    }
    System.arraycopy(bins, at, bins, at + FIELDS, FIELDS * count++ - at);
    bins[at + LOW] = value;
    bins[at + HIGH] = value;
    bins[at + WEIGHT] = 0;
    bins[at + MEAN] = 0;
  }

  private void addTo(int at, double weight, double mean) {
    bins[at + WEIGHT] += weight;
    bins[at + MEAN] += (mean - bins[at + MEAN]) * (weight / bins[at + WEIGHT]);
  }

  private void mergeLightest() {
    int lightest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < FIELDS * (count - 1); at += FIELDS) {
      double weight = bins[at + WEIGHT] + bins[at + FIELDS + WEIGHT];
      if (weight < least) {
        least = weight;
        lightest = at;
      }
    }
    int next = lightest + FIELDS;
    bins[lightest + HIGH] = bins[next + HIGH];
    addTo(lightest, bins[next + WEIGHT], bins[next + MEAN]);
    System.arraycopy(bins, next + FIELDS, bins, next, FIELDS * --count - next);
  }
}
