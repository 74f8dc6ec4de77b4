package dev.cordwood.cli;

import java.util.concurrent.CompletableFuture;

/// Loads the Vector API after start-up, while the main thread parses the call. Naming it in
/// `--add-modules` would make the JVM print a warning on every run, which no option turns off.
final class VectorModule implements Runnable {
  private static final CompletableFuture<Boolean> LOADED = new CompletableFuture<>();
  private static volatile boolean started;

  private VectorModule() {}

  static void startLoading() {
    started = true;
    Thread loader = new Thread(new VectorModule(), "cordwood-vector-module");
    loader.setDaemon(true);
    loader.start();
  }

  /// Call before any code that may ask for the module, since the answer is remembered.
  static void await() {
    if (started) {
      LOADED.join();
    }
  }

  @Override
  public void run() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException e) {
      // Started without the export that the launchers and the jar's manifest grant. Unless
      // --add-modules was given, the engine will say that it uses scalar kernels.
    } finally {
      LOADED.complete(true);
    }
  }
}
