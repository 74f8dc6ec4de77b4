package dev.cordwood.cli;

/// Loads the Vector API after start-up. Naming it in `--add-modules` does the same, but makes the
/// JVM print a warning on every run, which no option turns off.
final class VectorModule {
  private VectorModule() {}

  static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException e) {
      // Started without the export that the launchers and the jar's manifest grant. Unless
      // --add-modules was given, the engine will say that it uses scalar kernels.
    }
  }
}
