package dev.cordwood.parity;

import static dev.cordwood.parity.PmmlDice.tag;
import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/// Input fields of every type, with random declarations and treatments, and rows for them. All draw
/// on the same few values, so that rows often lie on a bound.
final class RandomPmmlFields {
  /// `values` are those that documents and rows use.
  record Field(String name, String type, String kind, List<String> values) {
    boolean isOrdered() {
      return !kind.equals("categorical");
    }
  }

  private static final List<String> FRACTIONS =
      List.of("-2.5", "-1.0", "0.0", "0.1", "0.7", "1.0", "2.0", "3.3");
  private static final List<String> INTEGERS = List.of("-3", "-1", "0", "1", "2", "3", "7");
  private static final List<String> WORDS =
      List.of("red", "Green", "dark blue", "Zürich", "pink", "grey");

  static final Field DOUBLE = new Field("d", "double", "continuous", FRACTIONS);
  static final Field FLOAT = new Field("f", "float", "continuous", FRACTIONS);
  static final Field INTEGER = new Field("i", "integer", "continuous", INTEGERS);
  static final Field CODE = new Field("c", "integer", "categorical", INTEGERS);
  static final Field TEXT = new Field("s", "string", "categorical", WORDS);
  static final Field GRADE = new Field("o", "string", "ordinal", WORDS.subList(0, 4));
  static final Field FLAG = new Field("b", "boolean", "categorical", List.of("true", "false"));
  static final List<Field> ALL = List.of(DOUBLE, FLOAT, INTEGER, CODE, TEXT, GRADE, FLAG);

  private final PmmlDice dice;

  /// All do or none does, since JPMML lets a segment see the values of one without treatments
  /// before it.
  private final boolean segmentsTreat;

  /// An unlisted grade has no place in the order.
  private final Set<Field> alwaysValid = new HashSet<>(Set.of(GRADE));

  private final Set<Field> marked = new HashSet<>();

  /// JPMML refuses a fraction in one of these integers only when something reads it.
  private final Set<Field> keptAsIs = new HashSet<>();

  RandomPmmlFields(PmmlDice dice) {
    this.dice = dice;
    this.segmentsTreat = dice.oneIn(3);
  }

  /// The name of a field whose invalid values will not be kept as they are.
  String alwaysValid(Field field) {
    alwaysValid.add(field);
    return field.name;
  }

  String dataFields() {
    return ALL.stream().map(this::dataField).collect(joining());
  }

  String miningFields() {
    return ALL.stream().map(field -> miningField(field, true)).collect(joining());
  }

  /// JPMML applies these only when a tree reads the field, so none of them refuses.
  String segmentFields() {
    return ALL.stream()
        .map(
            field ->
                segmentsTreat && (field.equals(FLAG) || dice.oneIn(5))
                    ? miningField(field, false)
                    : tag("MiningField", "name='" + field.name + "'"))
        .collect(joining());
  }

  Map<String, Object> row() {
    Map<String, Object> row = new TreeMap<>();
    int gaps = dice.of(List.of(3, 10, 1000));
    for (Field field : ALL) {
      if (!dice.oneIn(gaps)) {
        row.put(field.name, cell(field));
      }
    }
    return row;
  }

  private Object cell(Field field) {
    String value = dice.of(field.values);
    return switch (field.type) {
      case "string" -> dice.oneIn(15) ? "unseen" : value;
      case "boolean" -> Boolean.valueOf(value);
      case "integer" ->
          Double.parseDouble(value) + (dice.oneIn(40) && !keptAsIs.contains(field) ? 0.5 : 0);
      default -> Double.parseDouble(value) + dice.of(List.of(0.0, 0.0, 0.0, 1e-12, -1e-12, 0.3));
    };
  }

  private String dataField(Field field) {
    StringBuilder content = new StringBuilder();
    boolean isContinuous = field.kind.equals("continuous");
    if (isContinuous && dice.oneIn(3)) {
      content
          .append(interval("leftMargin='-2.5' rightMargin='0.1'"))
          .append(interval("leftMargin='0.7'"));
    }
    boolean lists = field.equals(GRADE) || (!isContinuous && dice.oneIn(2));
    boolean marks = !field.equals(GRADE) && !field.equals(FLAG);
    for (String value : field.values) {
      String property =
          marks && dice.oneIn(12) ? dice.of("missing", "invalid") : lists ? "valid" : "";
      if (property.equals("missing")) {
        marked.add(field);
      }
      if (!property.isEmpty()) {
        content.append(tag("Value", "value='%s' property='%s'".formatted(value, property)));
      }
    }
    return tag(
        "DataField",
        "name='%s' dataType='%s' optype='%s'".formatted(field.name, field.type, field.kind),
        content.toString());
  }

  String interval(String margins) {
    String closure = dice.of("open", "closed") + dice.of("Open", "Closed");
    return tag("Interval", "closure='" + closure + "' " + margins);
  }

  private String miningField(Field field, boolean mayRefuse) {
    String treatment =
        mayRefuse && dice.oneIn(6) ? "returnInvalid" : dice.of("asIs", "asMissing", "asValue");
    if (treatment.equals("asIs") && alwaysValid.contains(field)) {
      treatment = "asMissing";
    }
    String attributes = "name='%s' invalidValueTreatment='%s'".formatted(field.name, treatment);
    if (treatment.equals("asIs")) {
      keptAsIs.add(field);
    } else if (treatment.equals("asValue")) {
      attributes += " invalidValueReplacement='" + dice.of(field.values) + "'";
    }
    if (field.kind.equals("continuous")) {
      attributes +=
          dice.maybe(
              4,
              "lowValue='-1' highValue='2' outliers='"
                  + dice.of("asMissingValues", "asExtremeValues")
                  + "'");
    }
    // JPMML refuses a value that was made missing only when something reads it.
    boolean makesMissing = attributes.contains("asMissing") || marked.contains(field);
    attributes +=
        mayRefuse && !makesMissing && dice.oneIn(15)
            ? " missingValueTreatment='returnInvalid'"
            : dice.maybe(4, "missingValueReplacement='" + dice.of(field.values) + "'");
    return tag("MiningField", attributes);
  }
}
