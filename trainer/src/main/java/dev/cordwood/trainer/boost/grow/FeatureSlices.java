package dev.cordwood.trainer.boost.grow;

import dev.cordwood.kernels.train.FeatureCuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/// Deals a tree's features out to the threads that search them.
final class FeatureSlices {
  private FeatureSlices() {}

  /// Numeric features go in equal runs, as the back end's threads summed them. Categorical ones
  /// cost far more and differ widely, so each goes to the slice that has the fewest categories yet.
  static int[][] deal(int[] features, List<FeatureCuts> cuts, int count) {
    int[] numeric = Arrays.stream(features).filter(each -> !cuts.get(each).categorical()).toArray();
    List<IntStream.Builder> slices = new ArrayList<>();
    for (long slice = 0; slice < count; slice++) {
      IntStream.Builder own = IntStream.builder();
      Arrays.stream(
              numeric,
              (int) (numeric.length * slice / count),
              (int) (numeric.length * (slice + 1) / count))
          .forEach(own);
      slices.add(own);
    }
    long[] categories = new long[count];
    for (int feature : largestFirst(features, cuts)) {
      int lightest = 0;
      for (int slice = 1; slice < count; slice++) {
        lightest = categories[slice] < categories[lightest] ? slice : lightest;
      }
      slices.get(lightest).add(feature);
      // Few categories of a large feature have enough rows in a leaf to be ordered.
      categories[lightest] += (long) Math.sqrt(cuts.get(feature).binCount());
    }
    return slices.stream().map(own -> own.build().toArray()).toArray(int[][]::new);
  }

  private static List<Integer> largestFirst(int[] features, List<FeatureCuts> cuts) {
    return Arrays.stream(features)
        .filter(each -> cuts.get(each).categorical())
        .boxed()
        .sorted(Comparator.comparingInt(each -> -cuts.get(each).binCount()))
        .toList();
  }
}
