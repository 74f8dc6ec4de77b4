package dev.cordwood.server.scoring;

import dev.cordwood.engine.Output;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/// Outputs are called as the values of the command's `--output`, such as `shap-interactions`.
public final class OutputSpelling {
  private static final Map<Output, String> NAMES = new EnumMap<>(Output.class);

  static {
    for (Output output : Output.values()) {
      NAMES.put(output, output.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
  }

  private OutputSpelling() {}

  public static String of(Output output) {
    return NAMES.getOrDefault(output, "");
  }

  /// It also takes an underscore for a hyphen.
  public static Optional<Output> find(String name) {
    String spelled = name.replace('_', '-');
    return Arrays.stream(Output.values()).filter(output -> of(output).equals(spelled)).findFirst();
  }
}
