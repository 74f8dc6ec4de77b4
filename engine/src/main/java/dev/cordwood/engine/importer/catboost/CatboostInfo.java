package dev.cordwood.engine.importer.catboost;

import dev.cordwood.engine.json.Json;
import dev.cordwood.engine.model.DecisionRule;
import dev.cordwood.engine.model.Link;
import dev.cordwood.engine.model.Objective;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What CatBoost's `model_info` says of the objective and the classes.
final class CatboostInfo {
  private static final Pattern VERSION = Pattern.compile("tags/v(\\d+(\\.\\d+)*)");

  private final Function<String, Optional<Json>> entries;

  /// `entries` gives the parsed value of a key.
  CatboostInfo(Function<String, Optional<Json>> entries) {
    this.entries = entries;
  }

  static String source(String versionInfo) {
    Matcher version = VERSION.matcher(versionInfo);
    return version.find() ? "CatBoost " + version.group(1) : "CatBoost";
  }

  /// `leafWidth` is the number of values in a leaf.
  CatboostClasses classes(int leafWidth) {
    return CatboostClasses.of(
        entries.apply("class_params").or(() -> entries.apply("multiclass_params")), leafWidth);
  }

  Objective objective(CatboostClasses classes) {
    // A sum of models has no training settings, and keeps only their loss.
    String name =
        entries
            .apply("params")
            .flatMap(params -> params.find("loss_function"))
            .or(() -> entries.apply("loss_function"))
            .map(loss -> loss.isText() ? loss.text().split(":", 2)[0] : loss.get("type").text())
            .orElse("unknown");
    Objective objective =
        switch (name) {
          case "Logloss", "CrossEntropy", "Focal", "MultiLogloss", "MultiCrossEntropy" ->
              new Objective(name, DecisionRule.BINARY, Link.SIGMOID);
          case "MultiClass" -> new Objective(name, DecisionRule.MULTICLASS, Link.SOFTMAX);
          case "MultiClassOneVsAll" -> new Objective(name, DecisionRule.MULTICLASS, Link.SIGMOID);
          case "Poisson", "Tweedie" -> new Objective(name, DecisionRule.REGRESSION, Link.EXP);
          case "RMSEWithUncertainty" ->
              new Objective(name, DecisionRule.REGRESSION, Link.MEAN_AND_VARIANCE);
          // CatBoost itself gives raw values for every other loss.
          default -> new Objective(name, DecisionRule.REGRESSION, Link.IDENTITY);
        };
    return objective.withClasses(
        classes.names().size() == objective.classCount(classes.outputCount())
            ? classes.names()
            : List.of(),
        entries
            .apply("binclass_probability_threshold")
            .filter(unused -> objective.decision() == DecisionRule.BINARY)
            .map(Json::number)
            .orElse(objective.threshold()));
  }
}
