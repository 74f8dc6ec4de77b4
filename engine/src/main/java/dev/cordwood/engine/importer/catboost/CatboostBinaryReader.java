package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.json.JsonReader;
import dev.cordwood.engine.model.CounterTable;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/// Reads CatBoost's `.cbm` files: a FlatBuffers model, then a FlatBuffers message for each table of
/// counts.
public final class CatboostBinaryReader {
  // The fields of the schema's TModelTrees. Smaller tables are read by number where they are used.
  private static final int OUTPUTS = 0;
  private static final int SPLITS = 1;
  private static final int TREE_SIZES = 2;
  private static final int CATEGORICAL_FEATURES = 4;
  private static final int NUMERIC_FEATURES = 5;
  private static final int ONE_HOT_FEATURES = 6;
  private static final int COUNTER_FEATURES = 7;
  private static final int LEAF_VALUES = 8;
  private static final int LEAF_WEIGHTS = 9;
  private static final int STEPS = 10;
  private static final int LEAF_OF_NODE = 11;
  private static final int TEXT_FEATURES = 12;
  private static final int ESTIMATED_FEATURES = 13;
  private static final int SCALE = 14;
  private static final int BIAS = 15;
  private static final int BIASES = 16;
  private static final int EMBEDDING_FEATURES = 18;

  private static final int NAN_AS_TRUE = 2;

  /// A slot of a hash table is a 64-bit key and a 32-bit row, unpadded.
  private static final int SLOT_BYTES = 12;

  /// What a counter and its table have in common.
  private record Base(List<CounterTable.Part> parts, String type, int targetClassifier) {}

  private final CbmTable trees;
  private final CatboostFeatures features = new CatboostFeatures();
  private final int outputs;
  private final int[] splits;
  private final double[] values;
  private final double[] weights;

  private CatboostBinaryReader(CbmTable trees) {
    this.trees = trees;
    this.outputs = trees.integer(OUTPUTS, 0);
    this.splits = trees.integers(SPLITS);
    this.values = trees.doubles(LEAF_VALUES);
    this.weights = trees.doubles(LEAF_WEIGHTS);
  }

  public static Model read(ByteBuffer file) {
    ByteCursor in = new ByteCursor(file);
    in.take(4, 1);
    CbmTable core = CbmTable.root(in.take(in.i32(), 1));
    // The misspelling is CatBoost's.
    if (!core.text(0).equals("FlabuffersModel_v1")) {
      throw Refusal.unsupported(
          "CatBoost format " + Refusal.quote(core.text(0)) + " is not supported");
    }
    Map<String, String> info = new HashMap<>();
    core.tables(2).forEach(entry -> info.put(entry.text(0), entry.text(1)));
    CatboostBinaryReader reader = new CatboostBinaryReader(core.table(1));
    reader.readFeatures();
    reader.readCounters(in);
    return reader.readTrees(info);
  }

  private void readFeatures() {
    if (IntStream.of(TEXT_FEATURES, ESTIMATED_FEATURES, EMBEDDING_FEATURES)
        .anyMatch(field -> !trees.tables(field).isEmpty())) {
      throw CatboostForest.textFeatures();
    }
    // Has NaNs, index, column, borders, name, NaN treatment.
    for (CbmTable feature : trees.tables(NUMERIC_FEATURES)) {
      boolean nanIsMax = feature.smallInt(0) != 0 && feature.smallInt(5) == NAN_AS_TRUE;
      features.addNumeric(
          feature.integer(1, -1),
          feature.integer(2, -1),
          feature.text(4),
          nanIsMax,
          feature.floats(3));
    }
    // Index, column, name.
    for (CbmTable feature : trees.tables(CATEGORICAL_FEATURES)) {
      features.addCategorical(feature.integer(0, -1), feature.integer(1, -1), feature.text(2));
    }
    // Index, hashes.
    for (CbmTable feature : trees.tables(ONE_HOT_FEATURES)) {
      features.addOneHot(
          feature.integer(0, -1), Arrays.stream(feature.integers(1)).asDoubleStream().toArray());
    }
  }

  private void readCounters(ByteCursor in) {
    List<CbmTable> counters = trees.tables(COUNTER_FEATURES);
    Map<Base, CatboostCounters.Counts> tables = new HashMap<>();
    for (int left = counters.isEmpty() ? 0 : in.i32(); left > 0; left--) {
      CbmTable table = CbmTable.root(in.take(in.i32(), 1));
      Base base = base(table.table(0));
      tables.put(base, counts(base, table));
    }
    for (CbmTable feature : counters) {
      // Base, target class, the prior's numerator and denominator, shift, scale.
      CbmTable counter = feature.table(0);
      CatboostCounters.Counts counts = tables.get(base(counter.table(0)));
      if (counts == null) {
        throw Refusal.damaged("it lacks the table of a counter");
      }
      features.addCounter(
          counts,
          new CatboostCounters.Formula(
              counter.integer(1, 0),
              counter.float32(2, 0),
              counter.float32(3, 1),
              counter.float32(4, 0),
              counter.float32(5, 1)),
          feature.floats(1));
    }
  }

  private Base base(CbmTable base) {
    // Categorical features, then pairs of feature and border, then pairs of feature and hash.
    CbmTable combination = base.table(0);
    List<CounterTable.Part> parts = new ArrayList<>();
    Arrays.stream(combination.integers(0)).forEach(index -> parts.add(features.labelPart(index)));
    for (ByteBuffer pairs = combination.vector(1, 8); pairs.hasRemaining(); ) {
      parts.add(features.borderPart(pairs.getInt(), pairs.getFloat()));
    }
    for (ByteBuffer pairs = combination.vector(2, 8); pairs.hasRemaining(); ) {
      parts.add(features.oneHotPart(pairs.getInt(), pairs.getInt()));
    }
    int type = base.smallInt(1);
    boolean known = type >= 0 && type < CatboostCounters.TYPES.size();
    return new Base(
        parts, known ? CatboostCounters.TYPES.get(type) : "number " + type, base.integer(2, 0));
  }

  /// A table's fields are base, slots, rows of counts, denominator and number of classes.
  private static CatboostCounters.Counts counts(Base base, CbmTable table) {
    CatboostCounters.Counts counts =
        new CatboostCounters.Counts(base.parts(), base.type(), table.integer(3, 0));
    ByteBuffer rows = table.vector(2, 1);
    int width = CatboostCounters.Counts.width(base.type(), table.integer(4, 0));
    int rowCount = width < 1 ? 0 : rows.capacity() / Integer.BYTES / width;
    int used = 0;
    for (ByteBuffer slots = table.vector(1, 1); slots.remaining() >= SLOT_BYTES; ) {
      long key = slots.getLong();
      int row = slots.getInt();
      if (key != CatboostCounters.NO_KEY) {
        if (row < 0 || row >= rowCount || ++used > rowCount) {
          throw Refusal.damaged("a counter's row " + row + " is out of range");
        }
        int start = row * width * Integer.BYTES;
        double[] numbers = new double[width];
        Arrays.setAll(numbers, i -> rows.getInt(start + i * Integer.BYTES));
        if (base.type().endsWith("MeanValue")) {
          numbers[0] = rows.getFloat(start);
        }
        counts.put(key, numbers);
      }
    }
    return counts;
  }

  private Model readTrees(Map<String, String> info) {
    double[] biases = trees.doubles(BIASES);
    double bias = trees.float64(BIAS, 0);
    CatboostForest forest =
        new CatboostForest(
            CatboostInfo.source(info.getOrDefault("catboost_version_info", "")),
            features,
            new CatboostInfo(key -> Optional.ofNullable(info.get(key)).map(JsonReader::parse)),
            outputs,
            trees.float64(SCALE, 1),
            biases.length == 0 && bias != 0 ? new double[] {bias} : biases);
    int[] steps = trees.integers(STEPS);
    int[] leafOfNode = trees.integers(LEAF_OF_NODE);
    if (steps.length > 0 && (steps.length != splits.length || leafOfNode.length != splits.length)) {
      throw Refusal.damaged("its lists of nodes differ in length");
    }
    int firstSplit = 0;
    int firstLeaf = 0;
    for (int size : trees.integers(TREE_SIZES)) {
      if (size < 0 || size > splits.length - firstSplit) {
        throw Refusal.damaged("a tree runs past the list of splits");
      }
      if (steps.length == 0) {
        int leaf0 = firstLeaf;
        forest.addSymmetric(
            Arrays.copyOfRange(splits, firstSplit, firstSplit + size),
            index -> value((long) leaf0 * outputs + index),
            leaf -> weight(leaf0 + leaf));
        firstLeaf += 1 << size;
      } else {
        addStepped(forest, firstSplit, size, steps, leafOfNode);
      }
      firstSplit += size;
    }
    return forest.build();
  }

  /// A node's step is how far each side moves on, in two halves. A side that does not move ends at
  /// the node's own leaf. So node `i` has the number `2i`, and its leaf has `2i + 1`.
  private void addStepped(
      CatboostForest forest, int first, int size, int[] steps, int[] leafOfNode) {
    int firstValue =
        Arrays.stream(leafOfNode, first, first + size).filter(at -> at >= 0).min().orElse(0);
    forest.add(
        2 * size,
        0,
        id -> {
          int node = first + id / 2;
          if (id % 2 == 1 || steps[node] == 0) {
            long at = leafOfNode[node];
            int number = (leafOfNode[node] - firstValue) / outputs;
            return forest.leaf(
                number, output -> value(at + output), weight(leafOfNode[node] / outputs));
          }
          int left = steps[node] & 0xFFFF;
          int right = steps[node] >>> 16;
          return new Node(
              features.split(splits[node], id + Math.max(1, 2 * left), id + Math.max(1, 2 * right)),
              id / 2);
        });
  }

  private double value(long index) {
    if (index < 0 || index >= values.length) {
      throw Refusal.damaged("leaf value " + index + " is out of range");
    }
    return values[(int) index];
  }

  private double weight(int leaf) {
    return leaf >= 0 && leaf < weights.length ? weights[leaf] : Double.NaN;
  }
}
