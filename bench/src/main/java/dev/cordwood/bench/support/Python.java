package dev.cordwood.bench.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The optional Python environments, which run the scripts in `bench/python`.
public enum Python {
  /// Has CatBoost, scikit-learn and skl2onnx.
  TRAINERS("CORDWOOD_PYTHON", "differential/environment.yml"),
  /// Has daal4py and XGBoost.
  ONEDAL("CORDWOOD_ONEDAL_PYTHON", "bench/python/onedal.yml"),
  /// Has FastAPI, uvicorn and XGBoost.
  FASTAPI("CORDWOOD_FASTAPI_PYTHON", "bench/python/fastapi.yml");

  private final String variable;
  private final String environment;

  Python(String variable, String environment) {
    this.variable = variable;
    this.environment = environment;
  }

  /// What the user must do before [#command] can serve, if anything.
  public Optional<String> obstacle() {
    return Variables.get(variable).isPresent()
        ? Optional.empty()
        : Optional.of("set " + variable + " to the Python of " + environment);
  }

  public List<String> command(String script, String... arguments) {
    String python =
        Variables.get(variable)
            .orElseThrow(() -> new IllegalStateException(obstacle().orElseThrow()));
    Path scripts = Path.of(System.getProperty("cordwood.bench.scripts", "bench/python"));
    List<String> command = new ArrayList<>(List.of(python, scripts.resolve(script).toString()));
    command.addAll(List.of(arguments));
    return command;
  }
}
