package dev.cordwood.engine.importer.xgboost;

import dev.cordwood.engine.io.ByteCursor;
import dev.cordwood.engine.model.Features;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Node;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.model.WrapperSettings;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/// Reads the binary models that XGBoost wrote up to 3.0.
public final class XgboostBinaryImporter {
  private static final String PREFIX = "binf";
  private static final int LEARNER_BYTES = 136;
  private static final int BOOSTER_BYTES = 160;
  private static final int TREE_HEADER_BYTES = 148;
  private static final int NODE_BYTES = 20;
  private static final int STATISTICS_BYTES = 16;

  /// The learner's fixed part, then the objective's name after its 64-bit length.
  private static final Pattern START =
      Pattern.compile(".{136}[\\x05-\\x30]\\x00{7}[a-z]+:[a-z]", Pattern.DOTALL);

  private record Tree(ByteBuffer nodes, ByteBuffer statistics) {
    int nodeCount() {
      return nodes.capacity() / NODE_BYTES;
    }

    /// A node is its parent, two children, feature with the default side on top, and value. Its
    /// statistics start with gain and cover.
    Node node(int id, float weight) {
      int at = id * NODE_BYTES;
      int left = nodes.getInt(at + 4);
      int feature = nodes.getInt(at + 12);
      float value = nodes.getFloat(at + 16);
      float cover = statistics.getFloat(id * STATISTICS_BYTES + 4);
      if (left == -1) {
        return new Node(new Node.Leaf(value * weight), id, cover, 0);
      }
      Node.Split split =
          Node.below(feature & Integer.MAX_VALUE, value, feature < 0, left, nodes.getInt(at + 8));
      return new Node(split, id, cover, statistics.getFloat(id * STATISTICS_BYTES));
    }
  }

  private final ByteCursor in;
  private final ByteBuffer learner;
  private final XgboostVersion version;

  private XgboostBinaryImporter(ByteBuffer file) {
    in = new ByteCursor(file);
    if (new ByteCursor(file).text(PREFIX.length()).equals(PREFIX)) {
      in.take(PREFIX.length(), 1);
    }
    learner = in.take(LEARNER_BYTES, 1);
    // The patch number is not stored. Taking a late one gives the rules of each line's last
    // release.
    version =
        new XgboostVersion(learner.getInt(20), learner.getInt(24), XgboostVersion.UNKNOWN_PATCH);
  }

  /// `head` holds the first bytes, one character each.
  public static boolean recognizes(String head) {
    return head.startsWith(PREFIX) || START.matcher(head).lookingAt();
  }

  public static Model read(ByteBuffer file) {
    return new XgboostBinaryImporter(file).build();
  }

  private Model build() {
    Objective objective = XgboostObjective.named(in.text(in.i64()), version);
    String boosterName = in.text(in.i64());
    XgboostImporter.requireTrees(boosterName);
    ByteBuffer booster = in.take(BOOSTER_BYTES, 1);
    List<Tree> trees = trees(booster.getInt(0));
    int[] outputs = new int[trees.size()];
    in.take(outputs.length, Integer.BYTES).asIntBuffer().get(outputs);
    float[] weights = weights(trees.size(), boosterName.equals("dart"));
    // In the earliest files the flag for attributes means that cached predictions follow.
    boolean cachesPredictions = version.major() == 0 && booster.getLong(16) != 0;
    Map<String, String> attributes =
        learner.getInt(12) != 0 && !cachesPredictions ? attributes() : Map.of();

    int outputCount =
        Limits.check(
            Math.max(1, Math.max(learner.getInt(8), learner.getInt(28))),
            Limits.MAX_OUTPUTS,
            "outputs");
    int forestSize =
        version.isAtLeast(1, 6, 0)
            ? Math.max(1, booster.getInt(4))
            : XgboostRounds.guessForestSize(outputs, outputCount, attributes);
    int[] rounds = XgboostRounds.evenly(trees.size(), (long) forestSize * outputCount);
    ForestBuilder builder =
        new ForestBuilder(
            new Metadata(
                version.major() == 0 ? "XGBoost before 1.0" : "XGBoost " + version,
                Features.numbered(learner.getInt(4), false)
                    .withMissingValue(WrapperSettings.missing(attributes)),
                objective,
                version.arithmetic(),
                baseMargins(objective, outputCount),
                XgboostRounds.best(attributes, rounds),
                attributes));
    for (int i = 0; i < trees.size(); i++) {
      Tree tree = trees.get(i);
      float weight = weights[i];
      builder.addTree(outputs[i], rounds[i], tree.nodeCount(), 0, id -> tree.node(id, weight));
    }
    return builder.build();
  }

  private List<Tree> trees(int count) {
    List<Tree> trees = new ArrayList<>();
    Limits.check(count, Limits.MAX_NODES, "trees");
    for (int i = 0; i < count; i++) {
      ByteBuffer header = in.take(TREE_HEADER_BYTES, 1);
      if (version.major() == 0 && (header.getInt(0) != 1 || header.getInt(20) != 0)) {
        throw Refusal.unsupported(
            "tree " + i + " has several roots or an early kind of vector leaf");
      }
      int nodeCount = header.getInt(4);
      trees.add(new Tree(in.take(nodeCount, NODE_BYTES), in.take(nodeCount, STATISTICS_BYTES)));
    }
    return trees;
  }

  private float[] weights(int treeCount, boolean dart) {
    float[] weights = new float[treeCount];
    Arrays.fill(weights, 1);
    if (dart && treeCount > 0) {
      if (in.i64() != treeCount) {
        throw Refusal.damaged("it does not have one dart weight for each tree");
      }
      in.take(treeCount, Float.BYTES).asFloatBuffer().get(weights);
    }
    return weights;
  }

  private Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    for (long left = in.i64(); left > 0; left--) {
      attributes.put(in.text(in.i64()), in.text(in.i64()));
    }
    return attributes;
  }

  /// Before 1.0 the base score was stored as a margin.
  private List<Double> baseMargins(Objective objective, int outputCount) {
    float[] scores = new float[outputCount];
    Arrays.fill(scores, learner.getFloat(0));
    return version.major() == 0
        ? Collections.nCopies(outputCount, (double) scores[0])
        : XgboostObjective.baseMargins(objective, scores, version);
  }
}
