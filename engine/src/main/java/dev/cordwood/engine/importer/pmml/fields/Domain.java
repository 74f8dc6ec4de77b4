package dev.cordwood.engine.importer.pmml.fields;

import java.util.Arrays;
import java.util.List;

/// The values that a `DataField` or `DerivedField` declares.
///
/// @param order the valid values of an ordinal field, from the least; otherwise none
public record Domain(NumberSet valid, NumberSet missing, boolean isContinuous, List<Double> order) {
  /// `field` gives the type, and the codes of labels.
  public static Domain of(Element declaration, Value field, PmmlLimits limits) {
    double[] listed = codes(declaration, "valid", field);
    NumberSet valid = listed.length > 0 ? NumberSet.of(listed) : intervals(declaration, limits);
    NumberSet missing = NumberSet.of(codes(declaration, "missing", field));
    NumberSet invalid = NumberSet.of(codes(declaration, "invalid", field));
    String kind = declaration.choice("optype", "continuous");
    return new Domain(
        valid.minus(missing).minus(invalid),
        missing,
        kind.equals("continuous"),
        kind.equals("ordinal") ? Arrays.stream(listed).boxed().toList() : List.of());
  }

  /// The text of the `Value` elements that have a property.
  public static List<String> values(Element declaration, String property) {
    return declaration.children("Value").stream()
        .filter(value -> value.choice("property", "valid").equals(property))
        .map(value -> value.required("value"))
        .toList();
  }

  private static double[] codes(Element declaration, String property, Value field) {
    return values(declaration, property).stream().mapToDouble(field::codeOf).toArray();
  }

  private static NumberSet intervals(Element declaration, PmmlLimits limits) {
    List<Element> intervals = declaration.children("Interval");
    if (!intervals.isEmpty() && declaration.choice("dataType", "").equals("string")) {
      throw intervals.getFirst().damaged("text has no intervals");
    }
    limits.countSetSteps((long) intervals.size() * intervals.size());
    return intervals.stream()
        .map(NumberSet::ofInterval)
        .reduce(NumberSet::or)
        .orElse(NumberSet.ALL);
  }
}
