package dev.cordwood.engine.importer.pmml;

import dev.cordwood.engine.importer.pmml.fields.DataType;
import dev.cordwood.engine.importer.pmml.fields.Domain;
import dev.cordwood.engine.importer.pmml.fields.Element;
import dev.cordwood.engine.importer.pmml.fields.PmmlLimits;
import dev.cordwood.engine.model.Limits;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What a model predicts, and how it computes.
///
/// @param arithmetic float or double, as its `mathContext` says
/// @param target the name of its target field, or of the nearest enclosing model's; or empty
/// @param type the type of that field
/// @param declared the classes that the field lists, in order, each under its [#keyOf]
record ModelKind(
    boolean classifies,
    DataType arithmetic,
    String target,
    DataType type,
    Map<String, String> declared) {

  static final ModelKind OUTERMOST =
      new ModelKind(false, DataType.DOUBLE, "", DataType.STRING, Map.of());

  /// The kind of a model within one of this kind. It has the same target until it names its own.
  ModelKind inner(Element model) {
    boolean isClassifier =
        switch (model.required("functionName")) {
          case "classification" -> true;
          case "regression", "mixed" -> false;
          default -> throw model.unsupportedChoice("functionName");
        };
    return new ModelKind(isClassifier, DataType.ofMathContext(model), target, type, declared);
  }

  ModelKind withTarget(String name, @Nullable Element field) {
    if (name.equals(target)) {
      return this;
    }
    DataType declaredType = field == null ? DataType.STRING : DataType.of(field, DataType.STRING);
    Map<String, String> classes = new LinkedHashMap<>();
    for (String each : field == null ? List.<String>of() : Domain.values(field, "valid")) {
      classes.putIfAbsent(keyOf(each, declaredType), each);
      Limits.check(classes.size(), PmmlLimits.MAX_CLASSES, "or more classes");
    }
    return new ModelKind(classifies, arithmetic, name, declaredType, classes);
  }

  /// A class as the target field spells it, since `1.0` and `1` are the same integer.
  String className(String written) {
    return declared.getOrDefault(keyOf(written, type), written);
  }

  /// Those that the target lists come first, in its order.
  List<String> ordered(Collection<String> classes) {
    Set<String> ordered = new LinkedHashSet<>(declared.values());
    ordered.retainAll(new HashSet<>(classes));
    ordered.addAll(classes);
    Limits.check(ordered.size(), PmmlLimits.MAX_CLASSES, "classes");
    return List.copyOf(ordered);
  }

  private static String keyOf(String written, DataType type) {
    double number = type == DataType.STRING ? Double.NaN : type.parse(written);
    return Double.isNaN(number) ? written : Double.toString(number);
  }
}
