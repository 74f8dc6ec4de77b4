package dev.cordwood.kernels.cpu.row;

import static dev.cordwood.kernels.cpu.Species.BYTES;
import static dev.cordwood.kernels.cpu.Species.EXACT_BYTES;
import static dev.cordwood.kernels.cpu.Species.ORDER;
import static dev.cordwood.kernels.cpu.VectorPlatform.BYTE_WRAP;
import static dev.cordwood.kernels.cpu.VectorPlatform.PAIRS;
import static dev.cordwood.kernels.cpu.row.ColumnPages.PAGE;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.AlignedMemory;
import dev.cordwood.kernels.cpu.Groups;
import dev.cordwood.kernels.cpu.program.LeafPath;
import dev.cordwood.kernels.cpu.program.RankedForest;
import dev.cordwood.kernels.cpu.rank.ByteSplit;
import dev.cordwood.kernels.layout.TreeShape;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;

/// The tables and vector code of the [LevelsKernel].
///
/// Every vector of trees takes a level before any takes the next, so that none waits for its own
/// last result. A tree that is shorter than its neighbours starts with left turns.
final class LevelLoops implements LaneCode {
  private static final int LANES = BYTES.length();

  // The vectors of one node of one vector of trees. With one page of columns, the last is left out.
  private static final long PLACE = 0;
  private static final long CUT = LANES;
  private static final long PAGE_NUMBER = 2L * LANES;

  private static final long NODE = 2L * LANES;
  private static final long PAGED_NODE = 3L * LANES;

  private final int laneCount;
  private final int pageCount;
  private final long nodeBytes;
  private final boolean symmetric;

  /// For each level, the vectors of trees that have it.
  private final int[] groupCounts;

  private final MemorySegment nodes;

  /// Takes the tallest trees first. If they are `symmetric`, one node stands for each level.
  LevelLoops(RankedForest forest, List<TreeShape> shapes, boolean symmetric) {
    List<List<TreeShape>> groups = Groups.of(shapes, LANES).toList();
    this.symmetric = symmetric;
    this.laneCount = groups.size() * LANES;
    this.pageCount = ColumnPages.count(forest.columns.count());
    this.nodeBytes = pageCount > 1 ? PAGED_NODE : NODE;
    this.groupCounts = new int[shapes.getFirst().height()];
    Arrays.setAll(
        groupCounts,
        level -> (int) groups.stream().filter(group -> group.getFirst().height() > level).count());
    this.nodes =
        AlignedMemory.allocate(
            IntStream.range(0, groupCounts.length)
                .mapToLong(level -> (long) groupCounts[level] * width(level) * nodeBytes)
                .sum());
    long at = 0;
    for (int level = 0; level < groupCounts.length; level++) {
      for (List<TreeShape> group : groups.subList(0, groupCounts[level])) {
        for (int path = 0; path < width(level); path++, at += nodeBytes) {
          for (int lane = 0; lane < group.size(); lane++) {
            int depth = level - group.getFirst().height() + group.get(lane).height();
            put(at + lane, testAt(forest, group.get(lane), depth, path));
          }
        }
      }
    }
  }

  @Override
  public void run(Rows rows, int row, byte[] columns, byte[] exits, Scratch scratch) {
    Arrays.fill(exits, 0, laneCount, (byte) 0);
    long at = 0;
    for (int level = 0; level < groupCounts.length; level++) {
      int width = width(level);
      if (pageCount > 1) {
        descendPages(nodes, at, groupCounts[level], width, pageCount, columns, exits);
      } else if (width == 1) {
        descendOne(nodes, at, groupCounts[level], columns, exits);
      } else {
        descend(nodes, at, groupCounts[level], width, columns, exits);
      }
      at += (long) groupCounts[level] * width * nodeBytes;
    }
  }

  private int width(int level) {
    return symmetric ? 1 : 1 << level;
  }

  private static int testAt(RankedForest forest, TreeShape shape, int depth, int path) {
    int at = depth < 0 ? 0 : LeafPath.follow(shape, path, depth);
    return depth < 0 || shape.isLeaf(at) ? ByteSplit.ALWAYS_LEFT : forest.test(shape, at);
  }

  private void put(long at, int test) {
    nodes.set(ValueLayout.JAVA_BYTE, at + PLACE, ColumnPages.place(test));
    nodes.set(ValueLayout.JAVA_BYTE, at + CUT, ByteSplit.cut(test));
    if (pageCount > 1) {
      nodes.set(ValueLayout.JAVA_BYTE, at + PAGE_NUMBER, ColumnPages.page(test));
    }
  }

  private static void descendOne(
      MemorySegment all, long start, int groups, byte[] columns, byte[] paths) {
    MemorySegment nodes = AlignedMemory.exact(all);
    ByteVector low = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector high = ByteVector.fromArray(BYTES, columns, LANES);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    for (int trees = 0; trees != groups * LANES; trees += LANES) {
      ByteVector path = ByteVector.fromArray(BYTES, paths, trees);
      ByteVector place =
          ByteVector.fromMemorySegment(BYTES, nodes, start + 2L * trees + PLACE, ORDER);
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, nodes, start + 2L * trees + CUT, ORDER);
      ByteVector x = PAIRS ? place.selectFrom(low, high) : place.and(BYTE_WRAP).selectFrom(low);
      EXACT_BYTES
          .cast(path.add(path).add(one, x.sub(one, zero.compare(GT, place)).compare(GT, cut)))
          .intoArray(paths, trees);
    }
  }

  /// Takes two nodes at a time. The JIT leaves a loop that ends on `!=` as it is; it would split a
  /// counted one in three, which costs more than it saves over so few turns.
  private static void descend(
      MemorySegment all, long start, int groups, int width, byte[] columns, byte[] paths) {
    MemorySegment nodes = AlignedMemory.exact(all);
    ByteVector low = ByteVector.fromArray(BYTES, columns, 0);
    ByteVector high = ByteVector.fromArray(BYTES, columns, LANES);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    long at = start;
    for (int trees = 0; trees < groups * LANES; trees += LANES) {
      ByteVector path = ByteVector.fromArray(BYTES, paths, trees);
      ByteVector place = zero;
      ByteVector cut = zero;
      ByteVector number = zero;
      long end = at + NODE * width;
      do {
        // A mask that is alive across a load's bounds check costs two more instructions.
        ByteVector leftPlace = ByteVector.fromMemorySegment(BYTES, nodes, at + PLACE, ORDER);
        ByteVector leftCut = ByteVector.fromMemorySegment(BYTES, nodes, at + CUT, ORDER);
        ByteVector rightPlace =
            ByteVector.fromMemorySegment(BYTES, nodes, at + NODE + PLACE, ORDER);
        ByteVector rightCut = ByteVector.fromMemorySegment(BYTES, nodes, at + NODE + CUT, ORDER);
        VectorMask<Byte> atLeft = path.compare(EQ, number);
        number = one.add(number);
        VectorMask<Byte> atRight = path.compare(EQ, number);
        number = one.add(number);
        place = place.blend(leftPlace, atLeft).blend(rightPlace, atRight);
        cut = cut.blend(leftCut, atLeft).blend(rightCut, atRight);
        at += 2 * NODE;
      } while (at != end);
      ByteVector x = PAIRS ? place.selectFrom(low, high) : place.and(BYTE_WRAP).selectFrom(low);
      EXACT_BYTES
          .cast(path.add(path).add(one, x.sub(one, zero.compare(GT, place)).compare(GT, cut)))
          .intoArray(paths, trees);
    }
  }

  private static void descendPages(
      MemorySegment all,
      long start,
      int groups,
      int width,
      int pageCount,
      byte[] columns,
      byte[] paths) {
    MemorySegment nodes = AlignedMemory.exact(all);
    ByteVector zero = ByteVector.zero(BYTES);
    ByteVector one = ByteVector.broadcast(BYTES, (byte) 1);
    long at = start;
    for (int trees = 0; trees < groups * LANES; trees += LANES) {
      ByteVector path = ByteVector.fromArray(BYTES, paths, trees);
      ByteVector place = ByteVector.fromMemorySegment(BYTES, nodes, at + PLACE, ORDER);
      ByteVector cut = ByteVector.fromMemorySegment(BYTES, nodes, at + CUT, ORDER);
      ByteVector pageOfLane = ByteVector.fromMemorySegment(BYTES, nodes, at + PAGE_NUMBER, ORDER);
      ByteVector number = zero;
      long end = at + PAGED_NODE * width;
      for (at += PAGED_NODE; at != end; at += PAGED_NODE) {
        ByteVector nextPlace = ByteVector.fromMemorySegment(BYTES, nodes, at + PLACE, ORDER);
        ByteVector nextCut = ByteVector.fromMemorySegment(BYTES, nodes, at + CUT, ORDER);
        ByteVector nextPage = ByteVector.fromMemorySegment(BYTES, nodes, at + PAGE_NUMBER, ORDER);
        number = one.add(number);
        VectorMask<Byte> here = path.compare(EQ, number);
        place = place.blend(nextPlace, here);
        cut = cut.blend(nextCut, here);
        pageOfLane = pageOfLane.blend(nextPage, here);
      }
      ByteVector x = zero;
      for (int page = 0; page < pageCount; page++) {
        ByteVector low = ByteVector.fromArray(BYTES, columns, page * PAGE);
        ByteVector picked =
            PAIRS
                ? place.selectFrom(low, ByteVector.fromArray(BYTES, columns, page * PAGE + LANES))
                : place.and(BYTE_WRAP).selectFrom(low);
        x = x.blend(picked, pageOfLane.eq((byte) page));
      }
      EXACT_BYTES
          .cast(path.add(path).add(one, x.sub(one, zero.compare(GT, place)).compare(GT, cut)))
          .intoArray(paths, trees);
    }
  }
}
