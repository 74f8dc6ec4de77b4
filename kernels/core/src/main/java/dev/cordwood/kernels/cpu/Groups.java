package dev.cordwood.kernels.cpu;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Cuts a list into consecutive groups, such as the trees that share one vector.
public final class Groups {
  private Groups() {}

  /// Every group has `size` members but the last, which may have fewer.
  public static <T> Stream<List<T>> of(List<T> all, int size) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> List.copyOf(all.subList(from, Math.min(all.size(), from + size))));
  }
}
