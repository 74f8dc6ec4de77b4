package dev.cordwood.engine.importer.pmml.fields;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.engine.expression.Expression;
import java.util.List;

/// Applies a `MiningField`'s treatments of invalid, outlying and missing values.
public final class MiningFields {
  /// A treated value, and the tests for the rows that its treatments refuse.
  public record Treated(Value value, Expression isInvalid, Expression isMissing) {}

  private final Logic logic;
  private final ValueOperations values;

  MiningFields(Logic logic, ValueOperations values) {
    this.logic = logic;
    this.values = values;
  }

  /// Whether a segment's field says anything beyond its name. If not, it is its parent's as it is.
  public static boolean hasTreatment(Element field) {
    return !field.choice("invalidValueTreatment", "returnInvalid").equals("returnInvalid")
        || !field.choice("outliers", "asIs").equals("asIs")
        || field.choice("missingValueTreatment", "").equals("returnInvalid")
        || field.has("missingValueReplacement")
        || field.has("optype");
  }

  /// `isRaw` says that the value comes from the user, and so may not even be of its type.
  public Treated treat(Element field, Value given, boolean isRaw) {
    Domain domain =
        requireNonNullElse(
            given.domain(), new Domain(NumberSet.ALL, NumberSet.NONE, true, List.of()));
    NumberSet invalid = domain.valid().or(domain.missing()).complement();
    Expression isInvalid = logic.isIn(given, invalid);
    Expression isMarked = logic.isIn(given, domain.missing());
    Expression isMistyped =
        isRaw ? logic.and(values.isNotOf(given.type(), given), logic.not(isMarked)) : logic.never;
    Expression isBad = domain.valid().isListed() ? isInvalid : logic.or(isInvalid, isMistyped);

    String treatment = field.choice("invalidValueTreatment", "returnInvalid");
    boolean keepsInvalid = treatment.equals("asIs") && !field.has("invalidValueReplacement");
    NumberSet kept = keepsInvalid ? domain.missing().complement() : domain.valid();
    if (given.type() == DataType.BOOLEAN) {
      kept = kept.and(NumberSet.ZERO_AND_ONE);
    }
    Value value = given.with(given.expression(), given.possible().and(kept), given.mayBeMissing());
    value = values.replace(treatOutliers(field, value, domain), isMarked, Double.NaN);
    Expression refused = logic.never;
    switch (keepsInvalid ? "" : treatment) {
      case "" -> refused = isMistyped;
      case "returnInvalid" -> refused = isBad;
      case "asMissing" -> value = values.replace(value, isBad, Double.NaN);
      case "asValue", "asIs" ->
          value = values.replace(value, isBad, given.codeOf(field, "invalidValueReplacement"));
      default -> throw field.unsupportedChoice("invalidValueTreatment");
    }

    Expression isMissing = logic.isMissing(value);
    if (field.choice("missingValueTreatment", "").equals("returnInvalid")) {
      return new Treated(neverMissing(value), refused, isMissing);
    }
    if (field.has("missingValueReplacement")) {
      double replacement = given.codeOf(field, "missingValueReplacement");
      value = neverMissing(values.replace(value, isMissing, replacement));
    }
    return new Treated(value, refused, logic.never);
  }

  /// Only valid values can be outliers.
  private Value treatOutliers(Element field, Value value, Domain domain) {
    String treatment = field.choice("outliers", "asIs");
    String kind = field.choice("optype", domain.isContinuous() ? "continuous" : "");
    if (treatment.equals("asIs") || value.isText() || !kind.equals("continuous")) {
      return value;
    } else if (!treatment.equals("asExtremeValues") && !treatment.equals("asMissingValues")) {
      throw field.unsupportedChoice("outliers");
    }
    Value treated = value;
    for (String end : List.of("lowValue", "highValue")) {
      if (field.has(end)) {
        double bound = value.codeOf(field, end);
        NumberSet beyond =
            end.equals("lowValue") ? NumberSet.below(bound, false) : NumberSet.above(bound, false);
        treated =
            values.replace(
                treated,
                logic.isIn(value, beyond.and(domain.valid())),
                treatment.equals("asExtremeValues") ? bound : Double.NaN);
      }
    }
    return treated;
  }

  private static Value neverMissing(Value value) {
    return value.with(value.expression(), value.possible(), false);
  }
}
