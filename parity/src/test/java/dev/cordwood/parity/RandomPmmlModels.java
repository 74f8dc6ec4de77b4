package dev.cordwood.parity;

import static dev.cordwood.parity.PmmlDice.tag;
import static java.util.stream.Collectors.joining;

import dev.cordwood.parity.RandomPmmlFields.Field;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Random trees, and ensembles and chains of them, with every kind of predicate and strategy.
final class RandomPmmlModels {
  private static final List<String> CLASSES = List.of("maybe", "no", "yes");

  private final PmmlDice dice;
  private final RandomPmmlFields fields;
  private String context = "";
  private int ids;

  RandomPmmlModels(PmmlDice dice, RandomPmmlFields fields) {
    this.dice = dice;
    this.fields = fields;
  }

  /// `shape` is `tree`, a `multipleModelMethod`, or the `normalizationMethod` that ends a chain.
  String document(String shape, boolean classifies) {
    // JPMML has no median of floats.
    context = shape.equals("median") ? "" : dice.maybe(3, "x-mathContext='float'");
    int classCount = shape.matches("logit|cloglog|loglog|cauchit") ? 2 : CLASSES.size();
    List<String> classes = classifies ? CLASSES.subList(0, classCount) : List.of();
    // JPMML passes over the Targets of a model that only hands on a segment's result.
    boolean takesTargets = shape.matches("tree|.*([sS]um|[aA]verage|[mM]edian)");
    String target =
        classifies
            ? tag(
                "DataField",
                "name='y' optype='categorical' dataType='string'",
                classes.stream()
                    .map(name -> tag("Value", "value='" + name + "'"))
                    .collect(joining()))
            : tag("DataField", "name='y' optype='continuous' dataType='double'");
    String head =
        tag("MiningSchema", "", targetField("y"), fields.miningFields())
            + (classifies ? probabilities(classes) : takesTargets ? targets() : "");
    String model =
        switch (shape) {
          case "tree" -> tree(classifies, head);
          case "none", "softmax", "simplemax", "exp", "logit", "cloglog", "loglog", "cauchit" ->
              chain(shape, classes, head);
          default -> ensemble(shape, classifies, head, true);
        };
    return PmmlDice.document(tag("DataDictionary", "", target, fields.dataFields()), model);
  }

  /// A regression of two targets.
  String documentOfTwoTargets() {
    List<String> names = List.of("y", "z");
    String dictionary =
        names.stream()
            .map(
                name ->
                    tag("DataField", "name='" + name + "' optype='continuous' dataType='double'"))
            .collect(joining());
    String segments =
        names.reversed().stream()
            .map(
                name ->
                    tag(
                        "Segment",
                        "",
                        "<True/>",
                        ensemble("sum", false, schema(targetField(name)), false)))
            .collect(joining());
    return PmmlDice.document(
        tag("DataDictionary", "", dictionary, fields.dataFields()),
        tag(
            "MiningModel",
            function(false),
            tag("MiningSchema", "", targetField("y"), targetField("z"), fields.miningFields()),
            tag(
                "Segmentation",
                "multipleModelMethod='x-multiModelChain'"
                    + dice.maybe(2, "missingPredictionTreatment='returnMissing'"),
                segments)));
  }

  private static String targetField(String name) {
    return tag("MiningField", "name='" + name + "' usageType='target'");
  }

  private String schema(String more) {
    return tag("MiningSchema", "", more, fields.segmentFields());
  }

  private String function(boolean classifies) {
    return "functionName='" + (classifies ? "classification" : "regression") + "'" + context;
  }

  /// Unless it is asked for one, JPMML finds no probabilities.
  private String probabilities(List<String> classes) {
    return classes.isEmpty()
        ? ""
        : tag(
            "Output",
            "",
            tag("OutputField", "name='p" + ids++ + "' feature='probability' value='no'"));
  }

  private String targets() {
    if (!dice.oneIn(3)) {
      return "";
    }
    String attributes =
        dice.maybe(2, "rescaleFactor='0.5'")
            + dice.maybe(2, "rescaleConstant='1.25'")
            + dice.maybe(3, "min='-1' max='2'");
    return tag(
        "Targets",
        "",
        tag(
            "Target",
            "field='y' " + attributes,
            dice.maybe(3, tag("TargetValue", "defaultValue='9'"))));
  }

  private String chain(String normalization, List<String> classes, String head) {
    StringBuilder segments = new StringBuilder();
    StringBuilder inputs = new StringBuilder();
    StringBuilder tables = new StringBuilder();
    int firstClass = dice.below(2);
    for (int i = 0; i < Math.max(1, classes.size()); i++) {
      boolean isLastOfTwo = classes.size() == 2 && i == 1;
      String name = "name='sum" + i + "'";
      if (!isLastOfTwo) {
        boolean isProbability =
            normalization.equals("simplemax")
                || (normalization.equals("none") && !classes.isEmpty());
        String output =
            tag(
                "Output",
                "",
                tag(
                    "OutputField",
                    name
                        + " optype='continuous' dataType='double'"
                        + (isProbability ? " feature='probability' value='yes'" : "")));
        String model =
            isProbability
                ? ensemble("average", true, schema(targetField("y")) + output, false)
                : ensemble("sum", false, schema("") + output, false);
        segments.append(tag("Segment", "", "<True/>", model));
        inputs.append(tag("MiningField", name + dice.maybe(6, "missingValueReplacement='0.5'")));
      }
      String category =
          classes.isEmpty()
              ? ""
              : " targetCategory='" + classes.get((i + firstClass) % classes.size()) + "'";
      tables.append(
          tag(
              "RegressionTable",
              "intercept='" + dice.of("0.125", "0.25") + "'" + category,
              isLastOfTwo
                  ? ""
                  : tag("NumericPredictor", name + " coefficient='" + dice.of("1", "0.25") + "'")));
    }
    String last =
        tag(
            "RegressionModel",
            function(!classes.isEmpty()) + " normalizationMethod='" + normalization + "'",
            tag("MiningSchema", "", targetField("y"), inputs.toString()),
            probabilities(classes),
            tables.toString());
    String treatment = " missingPredictionTreatment='returnMissing'";
    return tag(
        "MiningModel",
        function(!classes.isEmpty()),
        head,
        tag(
            "Segmentation",
            "multipleModelMethod='modelChain'" + treatment,
            segments.toString(),
            tag("Segment", "", "<True/>", last)));
  }

  private String ensemble(String method, boolean classifies, String head, boolean mayNest) {
    // Of an even number of distributions, rounding decides which JPMML takes for the middle ones.
    boolean isOdd = classifies && method.equals("median");
    boolean isPlain = isOdd || (!method.equals("selectFirst") && dice.oneIn(2));
    String treatment =
        "missingPredictionTreatment='"
            + dice.of("continue", "returnMissing", isOdd ? "continue" : "skipSegment")
            + "'";
    Supplier<String> segment =
        () -> {
          String inner =
              schema(classifies || method.equals("selectFirst") ? targetField("y") : "")
                  + probabilities(classifies ? CLASSES : List.of());
          return tag(
              "Segment",
              "weight='" + dice.of("0.5", "1", "2", "3") + "'",
              isPlain || dice.oneIn(3) ? "<True/>" : predicate(1),
              !isPlain && mayNest && dice.oneIn(4)
                  ? ensemble(classifies ? "average" : "sum", classifies, inner, false)
                  : tree(classifies, inner));
        };
    return tag(
        "MiningModel",
        function(classifies),
        head,
        tag(
            "Segmentation",
            "multipleModelMethod='"
                + method
                + "' "
                + treatment
                + dice.maybe(3, "missingThreshold='0.4'"),
            isOdd ? dice.several(3, 3, segment) : dice.several(2, 5, segment)));
  }

  private String tree(boolean classifies, String head) {
    String strategies =
        " missingValueStrategy='%s' noTrueChildStrategy='%s'"
            .formatted(
                dice.of("none", "lastPrediction", "nullPrediction", "defaultChild"),
                dice.of("returnLastPrediction", "returnLastPrediction", "returnNullPrediction"));
    return tag(
        "TreeModel",
        function(classifies) + strategies,
        head,
        node(ids++, dice.oneIn(20) ? predicate(1) : "<True/>", classifies, 3));
  }

  private String node(int id, String predicate, boolean classifies, int depth) {
    List<String> predicates = depth == 0 || (depth < 3 && dice.oneIn(4)) ? List.of() : siblings();
    int first = ids;
    ids += predicates.size();
    StringBuilder content = new StringBuilder(predicate);
    String attributes =
        "id='" + id + "' score='" + (classifies ? dice.of(CLASSES) : dice.eighths()) + "'";
    if (classifies) {
      // Counts that seldom give two segments the same probability.
      CLASSES.forEach(
          name ->
              content.append(
                  tag(
                      "ScoreDistribution",
                      "value='%s' recordCount='%d'".formatted(name, 1 + dice.below(5000)))));
    }
    for (int i = 0; i < predicates.size(); i++) {
      content.append(node(first + i, predicates.get(i), classifies, depth - 1));
    }
    if (!predicates.isEmpty()) {
      attributes += " defaultChild='" + (first + dice.below(predicates.size())) + "'";
    }
    return tag("Node", attributes, content.toString());
  }

  private List<String> siblings() {
    Field field = dice.of(RandomPmmlFields.ALL);
    String value = dice.of(field.values());
    List<String> pair =
        field.isOrdered()
            ? dice.of(
                List.of(
                    List.of("lessThan", "greaterOrEqual"), List.of("greaterThan", "lessOrEqual")))
            : List.of("equal", "notEqual");
    String first = comparison(field, pair.getFirst(), value);
    String second = comparison(field, pair.getLast(), value);
    return switch (dice.below(6)) {
      case 0 -> List.of(first, second);
      case 1 -> List.of(first, "<True/>");
      case 2 ->
          List.of(
              first,
              second,
              tag("SimplePredicate", "field='" + field.name() + "' operator='isMissing'"));
      case 3 -> List.of(predicate(field, 1), predicate(field, 1), predicate(field, 1));
      default -> Stream.generate(() -> predicate(2)).limit(1 + dice.below(3)).toList();
    };
  }

  private String predicate(int depth) {
    return predicate(null, depth);
  }

  /// Reads only one field, if that is given.
  private String predicate(Field only, int depth) {
    Field field = only != null ? only : dice.of(RandomPmmlFields.ALL);
    String name = "field='" + field.name() + "'";
    return switch (dice.below(depth == 0 ? 8 : 11)) {
      case 0 ->
          tag("SimplePredicate", name + " operator='" + dice.of("isMissing", "isNotMissing") + "'");
      case 1, 2 ->
          tag(
              "SimpleSetPredicate",
              name + " booleanOperator='" + dice.of("isIn", "isNotIn") + "'",
              tag(
                  "Array",
                  "type='string'",
                  dice.several(1, 3, () -> "\"" + dice.of(field.values()) + "\" ").strip()));
      case 3 ->
          dice.oneIn(2)
              ? dice.of("<True/>", "<False/>")
              : comparison(field, "equal", dice.of(field.values()));
      case 4, 5, 6, 7 ->
          comparison(
              field,
              field.isOrdered()
                  ? dice.of("lessThan", "lessOrEqual", "greaterThan", "greaterOrEqual")
                  : dice.of("equal", "notEqual"),
              dice.of(field.values()));
      default ->
          tag(
              "CompoundPredicate",
              "booleanOperator='" + dice.of("and", "or", "xor", "surrogate") + "'",
              dice.several(2, 3, () -> predicate(only, depth - 1)));
    };
  }

  private static String comparison(Field field, String operator, String value) {
    return tag(
        "SimplePredicate",
        "field='%s' operator='%s' value='%s'".formatted(field.name(), operator, value));
  }
}
