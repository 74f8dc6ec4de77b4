package dev.cordwood.engine.importer.irithyll;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Arithmetic;
import dev.cordwood.kernels.layout.CategoryRule;
import dev.cordwood.kernels.layout.Precision;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/// Reads irithyll's packed regressors: `IRIT` with float32 nodes, and `IR16` with quantised ones.
public final class IrithyllImporter {
  private static final int VERSION = 1;
  private static final int LEAF = 0x8000;

  private final boolean quantised;
  private final float leafScale;
  private final ByteBuffer featureScales;
  private final int nodeBytes;

  private IrithyllImporter(ByteCursor in, boolean quantised, int features) {
    this.quantised = quantised;
    this.leafScale = quantised ? in.f32() : 1;
    this.featureScales = in.take(quantised ? features : 0, Float.BYTES);
    this.nodeBytes = quantised ? 8 : 12;
  }

  public static Model read(ByteBuffer file) {
    ByteCursor in = new ByteCursor(file);
    boolean quantised = in.text(4).equals("IR16");
    int version = in.u16();
    if (version != VERSION) {
      throw Refusal.unsupported("irithyll format version " + version + " is not supported");
    }
    int treeCount = in.u16();
    int features = in.u16();
    in.take(2, 1);
    double base = in.f32();
    IrithyllImporter importer = new IrithyllImporter(in, quantised, features);
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                quantised ? "irithyll, quantised" : "irithyll",
                Features.numbered(features, true),
                new Objective("regression", DecisionRule.REGRESSION, Link.IDENTITY),
                // Quantised leaves are summed as integers, without rounding.
                new Arithmetic(
                    Precision.FLOAT32,
                    quantised ? Precision.FLOAT64 : Precision.FLOAT32,
                    CategoryRule.EXACT),
                List.of(base),
                0,
                Map.of()));
    importer.addTrees(builder, in.take(treeCount, 8), in.take(in.remaining(), 1));
    return builder.build();
  }

  /// Each entry of the table is a tree's node count and its offset in the region of nodes.
  private void addTrees(ForestBuilder builder, ByteBuffer table, ByteBuffer region) {
    // Counting the nodes off keeps overlapping trees from multiplying a small file.
    ByteCursor unclaimed = new ByteCursor(region);
    for (int tree = 0; table.hasRemaining(); tree++) {
      int nodeCount = table.getInt();
      unclaimed.take(nodeCount, nodeBytes);
      ByteCursor cursor = new ByteCursor(region);
      cursor.take(table.getInt(), 1);
      ByteBuffer nodes = cursor.take(nodeCount, nodeBytes);
      builder.addTree(0, tree, nodeCount, 0, id -> new Node(body(nodes, id * nodeBytes), id));
    }
  }

  private Node.Body body(ByteBuffer nodes, int at) {
    int tag = nodes.getShort(at + (quantised ? 2 : 8)) & 0xFFFF;
    int left = nodes.getShort(at + 4) & 0xFFFF;
    int right = nodes.getShort(at + 6) & 0xFFFF;
    float value = quantised ? nodes.getShort(at) : nodes.getFloat(at);
    if ((tag & LEAF) != 0) {
      return new Node.Leaf(value / leafScale);
    }
    if (!quantised) {
      return new Node.NumericSplit(tag, value, true, false, left, right);
    }
    if (tag >= featureScales.capacity() / Float.BYTES) {
      throw Refusal.damaged("feature " + tag + " is out of range");
    }
    // NaN quantises to 0.
    float threshold = lastAtOrBelow((int) value, featureScales.getFloat(tag * Float.BYTES));
    return new Node.NumericSplit(tag, threshold, value >= 0, false, left, right);
  }

  /// The largest float32 that quantises to `level` or less, by bisecting the floats in their order.
  private static float lastAtOrBelow(int level, float scale) {
    if (!(scale > 0 && Float.isFinite(scale))) {
      throw Refusal.damaged("a feature's scale is " + scale);
    }
    long high = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);
    long low = -high;
    while (low < high) {
      long middle = Math.floorDiv(low + high + 1, 2);
      if (Math.clamp((int) (floatAt(middle) * scale), Short.MIN_VALUE, Short.MAX_VALUE) <= level) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return floatAt(low);
  }

  private static float floatAt(long order) {
    return Math.copySign(Float.intBitsToFloat((int) Math.abs(order)), (float) order);
  }
}
