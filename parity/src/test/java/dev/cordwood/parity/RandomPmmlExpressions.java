package dev.cordwood.parity;

import static dev.cordwood.parity.PmmlDice.tag;
import static dev.cordwood.parity.RandomPmmlFields.CODE;
import static dev.cordwood.parity.RandomPmmlFields.DOUBLE;
import static dev.cordwood.parity.RandomPmmlFields.FLOAT;
import static dev.cordwood.parity.RandomPmmlFields.GRADE;
import static dev.cordwood.parity.RandomPmmlFields.INTEGER;
import static dev.cordwood.parity.RandomPmmlFields.TEXT;
import static java.util.stream.Collectors.joining;

import dev.cordwood.parity.RandomPmmlFields.Field;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Documents whose result shows the value of one random derived field.
final class RandomPmmlExpressions {
  private static final String FUNCTION =
      tag(
          "DefineFunction",
          "name='gap' optype='continuous' dataType='double'",
          "<ParameterField name='a'/><ParameterField name='d' dataType='double'/>",
          tag("Apply", "function='-'", "<FieldRef field='d'/><FieldRef field='a'/>"));

  private final PmmlDice dice;
  private final RandomPmmlFields fields;
  private final StringBuilder derived = new StringBuilder();
  private int names;

  RandomPmmlExpressions(PmmlDice dice, RandomPmmlFields fields) {
    this.dice = dice;
    this.fields = fields;
  }

  /// A tree tests the field, so that it is folded, and a regression then adds the field itself.
  String document() {
    String value = derive("double", number(3));
    String schema = "<MiningField name='y' usageType='target'/>";
    String steps =
        Stream.of("-1", "0", "0.75", "2")
            .map(
                bound ->
                    tag(
                        "Node",
                        "score='" + dice.eighths() + "'",
                        tag(
                            "SimplePredicate",
                            "field='%s' operator='lessOrEqual' value='%s'"
                                .formatted(value, bound))))
            .collect(joining());
    String tree =
        tag(
            "TreeModel",
            "functionName='regression' noTrueChildStrategy='returnLastPrediction'",
            tag("MiningSchema", "", tag("MiningField", "name='" + value + "'")),
            "<Output><OutputField name='step' optype='continuous' dataType='double'/></Output>",
            tag("Node", "score='7'", "<True/>", steps));
    String sum =
        tag(
            "RegressionModel",
            "functionName='regression'",
            tag(
                "MiningSchema",
                "",
                schema,
                "<MiningField name='step'/>",
                tag("MiningField", "name='" + value + "'")),
            tag(
                "RegressionTable",
                "intercept='0'",
                "<NumericPredictor name='step' coefficient='1'/>",
                tag("NumericPredictor", "name='" + value + "' coefficient='1'")));
    return PmmlDice.document(
        tag(
            "DataDictionary",
            "",
            "<DataField name='y' optype='continuous' dataType='double'/>",
            fields.dataFields()),
        tag("TransformationDictionary", "", FUNCTION),
        tag(
            "MiningModel",
            "functionName='regression'",
            tag("MiningSchema", "", schema, fields.miningFields()),
            tag("LocalTransformations", "", derived.toString()),
            tag(
                "Segmentation",
                "multipleModelMethod='modelChain'",
                tag("Segment", "", "<True/>", tree),
                tag("Segment", "", "<True/>", sum))));
  }

  private String derive(String type, String expression) {
    String name = "v" + names++;
    String kind = type.equals("string") ? "categorical" : "continuous";
    derived.append(
        tag(
            "DerivedField",
            "name='%s' optype='%s' dataType='%s'".formatted(name, kind, type),
            expression));
    return name;
  }

  private static String reference(String name) {
    return tag("FieldRef", "field='" + name + "'");
  }

  private static String constant(String type, String value) {
    return tag("Constant", "dataType='" + type + "'", value);
  }

  private static String apply(String function, String... arguments) {
    return tag("Apply", "function='" + function + "'", arguments);
  }

  /// JPMML types a result by the branch that a row takes, so the cast gives all rows one type.
  private String withRules(String function, String... arguments) {
    String rules =
        dice.maybe(3, "mapMissingTo='1.5'")
            + dice.maybe(3, "defaultValue='-0.5'")
            + dice.maybe(2, "invalidValueTreatment='asMissing'");
    return reference(
        derive("double", tag("Apply", "function='" + function + "'" + rules, arguments)));
  }

  /// JPMML takes an invalid input that a function only hands on for an invalid result.
  private String computed(String number) {
    return reference(derive("double", apply("*", number, constant("double", "1"))));
  }

  private String number(int depth) {
    Field field = dice.of(List.of(DOUBLE, FLOAT, INTEGER));
    Supplier<String> inner = () -> number(dice.below(depth));
    return switch (dice.below(depth == 0 ? 3 : 17)) {
      case 0 -> constant(field.type(), dice.of(field.values()));
      case 1 -> reference(field.name());
      case 2 ->
          reference(
              derive(
                  field.type(), tag("FieldRef", "field='" + field.name() + "' mapMissingTo='2'")));
      case 3, 4 -> apply(dice.of("+", "-", "*", "/", "modulo"), inner.get(), inner.get());
      case 5 -> withRules(dice.of("+", "*", "/", "threshold", "gap"), inner.get(), inner.get());
      case 6 ->
          withRules(
              dice.of("min", "max", "sum", "avg", "product"),
              dice.several(2, 3, () -> computed(inner.get())));
      case 7 ->
          withRules(
              dice.of("sqrt", "ln", "log10", "ln1p", "expm1", "atan", "asin", "tanh", "cos"),
              inner.get());
      case 8 -> apply(dice.of("abs", "floor", "ceil", "round", "rint"), inner.get());
      case 9 ->
          withRules(
              "pow",
              reference(derive("double", inner.get())),
              constant("double", dice.of("2", "0.5", "-1")));
      case 10, 11 ->
          withRules("if", truth(depth - 1), dice.several(1, 2, () -> computed(inner.get())));
      case 12 -> reference(derive(dice.of("float", "float", "integer"), inner.get()));
      case 13 ->
          reference(
              derive(
                  "double",
                  tag(
                      "NormContinuous",
                      "field='%s' outliers='%s'"
                              .formatted(
                                  field.name(),
                                  dice.of("asIs", "asMissingValues", "asExtremeValues"))
                          + dice.maybe(2, "mapMissingTo='4'"),
                      "<LinearNorm orig='-1' norm='0'/><LinearNorm orig='1' norm='0.5'/><LinearNorm orig='3' norm='-2'/>")));
      case 14 ->
          computed(
              tag(
                  "NormDiscrete",
                  "field='%s' value='%s'"
                          .formatted(derive("string", text(depth - 1)), dice.of(TEXT.values()))
                      + dice.maybe(2, "mapMissingTo='4'")));
      case 15 -> computed(discretize("double", dice::eighths));
      default -> computed(mapValues("double", dice::eighths, depth - 1));
    };
  }

  private String truth(int depth) {
    return switch (dice.below(depth == 0 ? 6 : 9)) {
      case 0 ->
          apply(
              dice.of("isMissing", "isNotMissing"),
              reference(dice.of(RandomPmmlFields.ALL).name()));
      case 1 ->
          apply(
              dice.of(
                  "equal", "notEqual", "lessThan", "lessOrEqual", "greaterThan", "greaterOrEqual"),
              number(depth),
              number(0));
      case 2 ->
          apply(
              dice.of("equal", "notEqual"),
              text(depth),
              constant("string", dice.of(TEXT.values())));
      case 3 ->
          apply(
              dice.of("isIn", "isNotIn"),
              text(depth),
              dice.several(1, 3, () -> constant("string", dice.of(TEXT.values()))));
      case 4 ->
          apply("matches", listedText(depth), constant("string", dice.of("e+n", "^[a-r]", "1")));
      case 5 -> reference("b");
      case 6 -> apply("not", truth(depth - 1));
      default -> apply(dice.of("and", "or"), truth(depth - 1), truth(depth - 1));
    };
  }

  private String text(int depth) {
    return switch (dice.below(5)) {
      case 0 -> tag("FieldRef", "field='s'" + dice.maybe(2, "mapMissingTo='red'"));
      case 1 -> reference(derive("string", reference(CODE.name())));
      case 2 ->
          depth == 0
              ? reference("s")
              : apply(
                  "if",
                  truth(depth - 1),
                  reference(fields.alwaysValid(TEXT)),
                  listedText(depth - 1));
      default -> listedText(depth);
    };
  }

  /// Text whose every value is known, as text functions need.
  private String listedText(int depth) {
    Supplier<String> word = () -> dice.of(TEXT.values());
    return switch (dice.below(depth == 0 ? 2 : 7)) {
      case 0 -> reference(GRADE.name());
      case 1 -> discretize("string", word);
      case 2 -> mapValues("string", word, depth - 1);
      case 3 -> apply(dice.of("lowercase", "uppercase", "trimBlanks"), listedText(depth - 1));
      case 4 ->
          apply(
              "concat",
              listedText(depth - 1),
              dice.oneIn(2) ? constant("integer", "1") : listedText(0));
      case 5 ->
          apply(
              "substring",
              listedText(depth - 1),
              constant("integer", "1"),
              constant("integer", "4"));
      default ->
          apply(
              "replace",
              listedText(depth - 1),
              constant("string", "G(r)e+n"),
              constant("string", "$1ed"));
    };
  }

  private String fallbacks(String type, Supplier<String> result) {
    return " dataType='"
        + type
        + "'"
        + dice.maybe(2, "defaultValue='" + result.get() + "'")
        + dice.maybe(2, "mapMissingTo='" + result.get() + "'");
  }

  private String discretize(String type, Supplier<String> result) {
    return tag(
        "Discretize",
        "field='" + dice.of("d", "f", "i") + "'" + fallbacks(type, result),
        Stream.of(
                "rightMargin='-1'",
                "leftMargin='0' rightMargin='0.7'",
                "leftMargin='1' rightMargin='3'")
            .map(
                margins ->
                    tag(
                        "DiscretizeBin",
                        "binValue='" + result.get() + "'",
                        fields.interval(margins)))
            .collect(joining()));
  }

  private String mapValues(String type, Supplier<String> result, int depth) {
    String pairs =
        tag("FieldColumnPair", "column='word' field='" + derive("string", text(depth)) + "'")
            + dice.maybe(2, "<FieldColumnPair column='code' field='c'/>");
    String rows =
        TEXT.values().stream()
            .skip(1)
            .map(
                word ->
                    tag(
                        "row",
                        "",
                        tag("word", "", word),
                        tag("code", "", dice.of(CODE.values())),
                        tag("out", "", result.get())))
            .collect(joining());
    return tag(
        "MapValues",
        "outputColumn='out'" + fallbacks(type, result),
        pairs,
        tag("InlineTable", "", rows));
  }
}
