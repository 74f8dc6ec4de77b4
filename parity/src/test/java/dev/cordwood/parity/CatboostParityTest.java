package dev.cordwood.parity;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.flatbuffers.FlatBufferBuilder;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import dev.cordwood.engine.labels.LabelHash;
import dev.cordwood.peers.CatboostPeer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Builds CatBoost models and demands the margins of catboost-prediction, which cannot train.
class CatboostParityTest {
  private static final int NUMBERS = 3;
  private static final double[] BORDERS = {-1, 0, 0.1f, 2};
  private static final long MULTIPLIER = 0x4906ba494954cb65L;

  @TempDir Path folder;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Map<String, Object>> tests = new ArrayList<>();

  /// The lengths reach every branch of the hash.
  private final List<String> labels =
      IntStream.of(0, 1, 3, 4, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 300)
          .mapToObj(
              length ->
                  length < 2
                      ? "z".repeat(length)
                      : "é" + "abcdefghijk".repeat(30).substring(0, length - 2))
          .toList();

  @ParameterizedTest
  @CsvSource({"1, 6", "3, 4", "1, 10"})
  void symmetricTreesWithOneHotAndEveryKindOfCounter(int outputs, int depth) throws IOException {
    Map<String, Object> model = modelWithoutTrees(outputs);
    List<Object> trees = new ArrayList<>();
    for (int tree = 0; tree < 80; tree++) {
      int levels = tree % 5 == 4 ? 1 + tree % depth : depth;
      trees.add(
          Map.of(
              "splits", random.ints(levels, 0, tests.size()).mapToObj(tests::get).toList(),
              "leaf_values", random.doubles((long) outputs << levels, -1, 1).toArray(),
              "leaf_weights", random.ints(1L << levels, 0, 4).toArray()));
    }
    model.put("oblivious_trees", trees);
    compare(write(model), "json", true, true);
  }

  @Test
  void nestedTrees() throws IOException {
    Map<String, Object> model = modelWithoutTrees(2);
    model.put("trees", Stream.generate(() -> nested(0)).limit(30).toList());
    compare(write(model), "json", true, false);
  }

  /// Node 0 moves on both sides, 1 ends on its left, 2 ends on its right, and 3 and 4 are leaves.
  @Test
  void steppedTreesInABinaryFile() throws IOException {
    FlatBufferBuilder out = new FlatBufferBuilder();
    int[] features = new int[NUMBERS];
    for (int index = 0; index < NUMBERS; index++) {
      int borders =
          vector(
              out,
              Arrays.stream(BORDERS)
                  .mapToInt(border -> Float.floatToIntBits((float) border))
                  .toArray());
      out.startTable(6);
      out.addBoolean(0, true, false);
      out.addInt(1, index, -1);
      out.addInt(2, index, -1);
      out.addOffset(3, borders, 0);
      out.addByte(5, (byte) index, 0);
      features[index] = out.endTable();
    }
    int steps = 1 | 2 << 16;
    Map<Integer, Integer> fields =
        Map.of(
            1, vector(out, 1, 6, 10, 0, 0, 9, 2, 5, 0, 0),
            2, vector(out, 5, 5),
            3, vector(out, 0, 5),
            5, out.createVectorOfTables(features),
            8, doubles(out, random.doubles(16).toArray()),
            10, vector(out, steps, 2 << 16, 2, 0, 0, steps, 2 << 16, 2, 0, 0),
            11, vector(out, -1, 0, 2, 4, 6, -1, 8, 10, 12, 14),
            16, doubles(out, 0.5, -2));
    out.startTable(19);
    out.addInt(0, 2, 0);
    out.addDouble(14, 1.5, 1);
    fields.forEach((field, offset) -> out.addOffset(field, offset, 0));
    int trees = out.endTable();
    int version = out.createString("FlabuffersModel_v1");
    out.startTable(4);
    out.addOffset(0, version, 0);
    out.addOffset(1, trees, 0);
    out.finish(out.endTable());
    byte[] body = out.sizedByteArray();
    ByteBuffer file = ByteBuffer.allocate(8 + body.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("CBM1".getBytes(US_ASCII)).putInt(body.length).put(body);
    compare(Files.write(folder.resolve("model.cbm"), file.array()), "bin", false, false);
  }

  private void compare(Path file, String format, boolean hasLabels, boolean symmetric) {
    int rowCount = 1500;
    try (CatboostPeer peer = new CatboostPeer(file, format);
        Forest imported = Forest.load(file)) {
      imported.save(folder.resolve("packed.cord"));
      int width = imported.featureCount();
      float[][] numbers = new float[rowCount][NUMBERS];
      String[][] texts = new String[rowCount][2];
      double[] rows = new double[rowCount * width];
      for (int cell = 0; cell < rows.length; cell++) {
        int column = cell % width;
        if (column < NUMBERS) {
          double border = BORDERS[random.nextInt(BORDERS.length)];
          double[] near = {
            Double.NaN, border, Math.nextUp(border), Math.nextUp((float) border), border - 0.5
          };
          rows[cell] = near[random.nextInt(near.length)];
          numbers[cell / width][column] = (float) rows[cell];
        } else {
          String label =
              random.nextInt(10) == 0 ? "unseen" : labels.get(random.nextInt(labels.size()));
          texts[cell / width][column - NUMBERS] = label;
          rows[cell] = imported.categoryCode(column, label);
        }
      }
      double[] expected = peer.margins(numbers, hasLabels ? texts : null);
      try (Forest packed = Forest.load(folder.resolve("packed.cord"));
          Scorer scorer = Scorer.builder(packed).build()) {
        assertThat(scorer.kernels().batch().containsKey("symmetric")).isEqualTo(symmetric);
        Parity.check(Scorer.builder(packed).output(Output.MARGIN), width, rows, expected, 1e-6, 5);
        if (hasLabels) {
          assertThatThrownBy(() -> scorer.predict(new float[width], 1, new float[9]))
              .hasMessageContaining("doubles");
          Parity.checkShapAddsUp(packed, rows);
        }
      }
    }
  }

  private Map<String, Object> modelWithoutTrees(int outputs) {
    List<Object> numeric = new ArrayList<>();
    for (int index = 0; index < NUMBERS; index++) {
      numeric.add(
          Map.of(
              "feature_index",
              index,
              "flat_feature_index",
              index,
              "borders",
              BORDERS,
              "has_nans",
              index > 0,
              "nan_value_treatment",
              List.of("AsIs", "AsFalse", "AsTrue").get(index)));
      for (double border : BORDERS) {
        addTest(
            Map.of("split_type", "FloatFeature", "float_feature_index", index, "border", border));
      }
    }
    int[] hashes = labels.stream().mapToInt(LabelHash::of).toArray();
    Arrays.stream(hashes)
        .forEach(
            hash ->
                addTest(
                    Map.of("split_type", "OneHotFeature", "cat_feature_index", 0, "value", hash)));
    List<Object> categorical =
        List.of(
            Map.of("feature_index", 0, "flat_feature_index", 3, "values", hashes),
            Map.of("feature_index", 1, "flat_feature_index", 4));
    List<Object> counters = new ArrayList<>();
    Map<String, Object> tables = new HashMap<>();
    for (String type :
        List.of("Borders", "Buckets", "BinarizedTargetMeanValue", "Counter", "FeatureFreq")) {
      addCounter(type, hashes, type.length() % 2 == 1, counters, tables);
    }
    return new HashMap<>(
        Map.of(
            "model_info",
                Map.of(
                    "params",
                    Map.of(
                        "loss_function", Map.of("type", outputs == 1 ? "Logloss" : "MultiClass"))),
            "features_info",
                Map.of(
                    "float_features",
                    numeric,
                    "categorical_features",
                    categorical,
                    "ctrs",
                    counters),
            "ctr_data", tables,
            "scale_and_bias", List.of(0.75, random.doubles(outputs).toArray())));
  }

  /// The key is the second label; when `combined`, also a border and one value of the first label.
  private void addCounter(
      String type,
      int[] hashes,
      boolean combined,
      List<Object> counters,
      Map<String, Object> tables) {
    List<Object> elements =
        new ArrayList<>(
            List.of(Map.of("combination_element", "cat_feature_value", "cat_feature_index", 1)));
    if (combined) {
      elements.add(
          Map.of("combination_element", "float_feature", "float_feature_index", 2, "border", 0));
      elements.add(
          Map.of(
              "combination_element",
              "cat_feature_exact_value",
              "cat_feature_index",
              0,
              "value",
              hashes[2]));
    }
    int width = type.endsWith("MeanValue") ? 2 : type.startsWith("B") ? 3 : 1;
    List<Object> cells = new ArrayList<>();
    for (int hash : hashes) {
      for (int bits = 0; bits < (combined ? 4 : 1); bits++) {
        long key = extend(0, hash);
        cells.add(Long.toUnsignedString(combined ? extend(extend(key, bits & 1), bits >> 1) : key));
        random.ints(width, 1, 20).forEach(cells::add);
      }
    }
    String identifier =
        new ObjectMapper().valueToTree(Map.of("type", type, "identifier", elements)).toString();
    tables.put(
        identifier, Map.of("hash_stride", width + 1, "counter_denominator", 25, "hash_map", cells));
    double[] borders = {1.5, 3.5, 5.5, 8.5};
    counters.add(
        Map.of(
            "ctr_type",
            type,
            "identifier",
            identifier,
            "elements",
            elements,
            "borders",
            borders,
            "target_border_idx",
            1,
            "prior_numerator",
            0.5,
            "prior_denomerator",
            1,
            "shift",
            0.01,
            "scale",
            15));
    Arrays.stream(borders)
        .forEach(
            border ->
                addTest(
                    Map.of(
                        "split_type", "OnlineCtr", "border", border, "ctr_target_border_idx", 1)));
  }

  private static long extend(long key, long element) {
    return MULTIPLIER * (key + MULTIPLIER * element);
  }

  private void addTest(Map<String, Object> fields) {
    Map<String, Object> test = new HashMap<>(fields);
    test.put("split_index", tests.size());
    tests.add(test);
  }

  private Object nested(int depth) {
    return depth == 6 || (depth > 0 && random.nextInt(4) == 0)
        ? Map.of("value", random.doubles(2).toArray(), "weight", random.nextInt(5))
        : Map.of(
            "split",
            tests.get(random.nextInt(tests.size())),
            "left",
            nested(depth + 1),
            "right",
            nested(depth + 1));
  }

  private Path write(Object model) throws IOException {
    return Files.write(folder.resolve("model.json"), new ObjectMapper().writeValueAsBytes(model));
  }

  private static int vector(FlatBufferBuilder out, int... values) {
    out.startVector(Integer.BYTES, values.length, Integer.BYTES);
    IntStream.range(0, values.length).forEach(i -> out.addInt(values[values.length - 1 - i]));
    return out.endVector();
  }

  private static int doubles(FlatBufferBuilder out, double... values) {
    out.startVector(Double.BYTES, values.length, Double.BYTES);
    IntStream.range(0, values.length).forEach(i -> out.addDouble(values[values.length - 1 - i]));
    return out.endVector();
  }
}
