package dev.cordwood.learners.fedart;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/// Cuts the feature space into regions that learn apart, as a k-d tree does.
///
/// Where classes overlap, match tracking makes codes in proportion to the inputs, so comparing each
/// input with each code takes quadratic time. In a region both numbers are bounded. A box that
/// grows from one region's rows stays inside it, and so never covers another's rows.
final class Regions {
  /// The inputs and the codes whose centres are in one region, each in their first order.
  record Region(Codes inputs, Codes codes) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Members(int[] inputs, int[] codes) {}

  private Regions() {}

  /// Regions of at most `maxInputs`, but for inputs that coincide. 0 stands for no limit.
  static List<Region> of(Codes inputs, Codes codes, int maxInputs) {
    List<Region> regions = new ArrayList<>();
    Deque<Members> open = new ArrayDeque<>();
    open.push(new Members(all(inputs), all(codes)));
    while (!open.isEmpty()) {
      Members next = open.pop();
      if (maxInputs > 0 && next.inputs.length > maxInputs) {
        Cut cut = Cut.through(inputs, next.inputs);
        int[] above = cut.side(true, inputs, next.inputs);
        if (above.length > 0 && above.length < next.inputs.length) {
          open.push(new Members(above, cut.side(true, codes, next.codes)));
          open.push(
              new Members(
                  cut.side(false, inputs, next.inputs), cut.side(false, codes, next.codes)));
          continue;
        }
      }
      regions.add(new Region(inputs.select(next.inputs), codes.select(next.codes)));
    }
    return regions;
  }

  private static int[] all(Codes codes) {
    return IntStream.range(0, codes.count()).toArray();
  }
}
