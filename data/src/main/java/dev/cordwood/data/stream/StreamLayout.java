package dev.cordwood.data.stream;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.surgery.ModelSurgery;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import dev.cordwood.trainer.state.StoredIds;
import dev.cordwood.trainer.stream.TreeLearner;
import dev.cordwood.trainer.support.RowChecks;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// What a stream's features and target are, with the labels and classes that it has shown so far.
public final class StreamLayout {
  /// Stands for the second class until the stream has shown it.
  private static final String UNSEEN_CLASS = "(other)";

  private static final StoredIds<Target> TARGETS =
      new StoredIds<>(
          Map.of(
              Target.VALUES,
              "VALUES",
              Target.LABELS,
              "LABELS",
              Target.NUMBERED_CLASSES,
              "NUMBERED_CLASSES"));

  enum Target {
    VALUES,
    LABELS,
    NUMBERED_CLASSES
  }

  /// The columns of one table; -1 when there is no weight.
  public record Places(List<Integer> features, int target, int weight) {}

  /// The names and kinds of the features, without labels or classes, which may yet grow.
  public final Schema features;

  final Target target;
  public final LabelCodes classes;

  /// By feature, for the categorical ones.
  final Map<Integer, LabelCodes> categories = new TreeMap<>();

  private final int classLimit;

  StreamLayout(Schema features, Target target, List<String> classes, int classLimit) {
    this.features = features;
    this.target = target;
    this.classLimit = classLimit;
    this.classes = new LabelCodes(classes, classLimit);
    IntStream.range(0, features.featureCount())
        .filter(features::isCategorical)
        .forEach(
            feature ->
                categories.put(feature, new LabelCodes(List.of(), RowChecks.MAX_CATEGORIES)));
  }

  static StreamLayout read(StateReader in) {
    StreamLayout layout =
        new StreamLayout(in.readSchema(), in.readEnum(TARGETS), in.readStrings(), in.readInt());
    layout.categories.values().forEach(codes -> in.readStrings().forEach(codes::add));
    return layout;
  }

  static boolean isWhole(String number) {
    return number.matches("0|-?[1-9]\\d{0,17}");
  }

  static Comparator<String> orderOfClasses(boolean isText) {
    return isText ? Comparator.naturalOrder() : Comparator.comparingDouble(Double::parseDouble);
  }

  void write(StateWriter out) {
    out.writeSchema(features);
    out.writeEnum(TARGETS, target);
    out.writeStrings(classes.labels());
    out.writeInt(classLimit);
    categories.values().forEach(codes -> out.writeStrings(codes.labels()));
  }

  public boolean hasClasses() {
    return target != Target.VALUES;
  }

  String className(int code) {
    return classes.labelOf(code, UNSEEN_CLASS);
  }

  /// The features with their labels, and names for a learner's classes.
  public Schema named(int classCount) {
    Schema schema = features;
    for (Map.Entry<Integer, LabelCodes> entry : categories.entrySet()) {
      schema = schema.withCategories(entry.getKey(), entry.getValue().labels());
    }
    return schema.withClasses(
        Stream.concat(classes.labels().stream(), Stream.of(UNSEEN_CLASS))
            .limit(classCount)
            .toList());
  }

  /// Of two classes the one that sorts last is the positive one, even if it came first.
  public boolean swapsClasses(int classCount) {
    List<String> known = classes.labels();
    return classCount == 2
        && known.size() >= 2
        && orderOfClasses(target == Target.LABELS).compare(known.get(0), known.get(1)) > 0;
  }

  public Forest snapshot(TreeLearner learner) {
    Forest forest = learner.snapshot(named(learner.classCount()));
    if (!swapsClasses(learner.classCount())) {
      return forest;
    }
    try (forest) {
      return ForestAccess.forestOf(
          ModelSurgery.swapClasses(ForestAccess.modelOf(forest)), "the snapshot");
    }
  }
}
