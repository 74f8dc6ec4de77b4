package dev.cordwood.kernels.cpu.block;

import dev.cordwood.kernels.Scratch;
import dev.cordwood.kernels.cpu.rank.RankColumns;
import dev.cordwood.kernels.layout.TreeShape;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// A tree of up to eight levels as layers of tiles, for the [TilesKernel]. A tile is a split with
/// its two children, and a layer gives each row two bits of its path.
///
/// See `LeafPath` for those. A tree of odd height hangs to the left of a split that is not there.
final class Tiles extends TreeCode.Narrow {
  /// The planes of rows that reach a tile: the root's, and four below each tile of all layers but
  /// the last.
  static final int REACH_PLANES = 1 + 4 + 16 + 64;

  // A tile's fields: where its rows are, and then the two planes of each of its three tests.
  static final int REACH = 0;
  static final int TOP = 1;
  static final int LEFT = 3;
  static final int RIGHT = 5;
  static final int FIELDS = 7;

  /// The position of the split that is not there.
  private static final int ABOVE_ROOT = -1;

  private record Spot(int at, int reach) {}

  final char[] fields;

  /// Where each layer's fields end.
  final int[] layerEnds;

  Tiles(TreeShape shape, RankColumns columns, TilePlanes planes) {
    layerEnds = new int[Math.ceilDiv(shape.height(), 2)];
    fields = new char[FIELDS * count(shape)];
    List<Spot> layer = List.of(new Spot(shape.height() % 2 == 0 ? 0 : ABOVE_ROOT, 0));
    int filled = 0;
    for (int index = 0; index < layerEnds.length; index++) {
      List<Spot> below = new ArrayList<>();
      for (Spot tile : layer) {
        int reach = firstReachBelow(filled);
        int[] children = children(shape, tile.at);
        fields[filled + REACH] = (char) tile.reach;
        put(
            filled + TOP,
            tile.at == ABOVE_ROOT ? TilePlanes.NEVER : lookup(shape, tile.at, columns, planes));
        for (int side = 0; side < 2; side++) {
          boolean isSplit = side < children.length && !shape.isLeaf(children[side]);
          put(
              filled + LEFT + 2 * side,
              isSplit ? lookup(shape, children[side], columns, planes) : TilePlanes.NEVER);
          for (int turn = 0; turn < 2 && isSplit; turn++) {
            int next = shape.left(children[side]) + turn;
            if (!shape.isLeaf(next)) {
              below.add(new Spot(next, reach + 2 * side + turn));
            }
          }
        }
        filled += FIELDS;
      }
      layerEnds[index] = filled;
      layer = below;
    }
  }

  private Tiles(Tiles original) {
    fields = original.fields.clone();
    layerEnds = original.layerEnds.clone();
  }

  @Override
  void findExits(byte[] columns, byte[] exits, Scratch scratch) {
    scratch.get(TileLoops.SLOT).run(this, exits);
  }

  @Override
  double fixedCost() {
    return TilesKernel.TREE_COST + TilesKernel.TILE_COST * fields.length / FIELDS;
  }

  @Override
  Tiles copy() {
    return new Tiles(this);
  }

  /// Where the tile with these fields leaves the rows of its four grandchildren.
  static int firstReachBelow(int firstField) {
    return 1 + 4 * (firstField / FIELDS);
  }

  static int count(TreeShape shape) {
    int parity = shape.height() % 2;
    return parity
        + (int)
            IntStream.range(0, shape.size())
                .filter(at -> !shape.isLeaf(at) && shape.depth(at) % 2 == parity)
                .count();
  }

  private static int[] children(TreeShape shape, int at) {
    return at == ABOVE_ROOT ? new int[] {0} : new int[] {shape.left(at), shape.right(at)};
  }

  private static TilePlanes.Lookup lookup(
      TreeShape shape, int at, RankColumns columns, TilePlanes planes) {
    return planes.lookup(columns.test(shape.node(at)));
  }

  private void put(int field, TilePlanes.Lookup lookup) {
    fields[field] = (char) lookup.low();
    fields[field + 1] = (char) lookup.high();
  }
}
