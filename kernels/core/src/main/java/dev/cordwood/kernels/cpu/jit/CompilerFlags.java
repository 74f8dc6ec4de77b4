package dev.cordwood.kernels.cpu.jit;

import java.util.Optional;

/// Reads from the JVM's flags that it has no optimising compiler, which spares measuring that.
final class CompilerFlags {
  private static final int OPTIMISING_TIER = 4;

  /// What the user must change to get that compiler. Being empty does not prove that there is one.
  static final Optional<String> OBSTACLE =
      culprit().map(option -> "start the JVM without " + option);

  private CompilerFlags() {}

  private static Optional<String> culprit() {
    int lastTier =
        Management.flag("TieredStopAtLevel").map(Integer::parseInt).orElse(OPTIMISING_TIER);
    if (lastTier < OPTIMISING_TIER && is("TieredCompilation", "true")) {
      return Optional.of("-XX:TieredStopAtLevel=" + lastTier);
    }
    if (is("UseCompiler", "false")) {
      return Optional.of("-Xint and -XX:-UseCompiler");
    }
    if (is("CompilationMode", "quick-only")) {
      return Optional.of("-XX:CompilationMode=quick-only");
    }
    return Optional.empty();
  }

  private static boolean is(String flag, String value) {
    return Management.flag(flag).filter(value::equals).isPresent();
  }
}
