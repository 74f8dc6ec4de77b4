package dev.cordwood.bench.support;

import java.util.Optional;

/// The environment's variables. An empty one counts as unset, as it does in the scripts.
public final class Variables {
  private Variables() {}

  public static Optional<String> get(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
  }
}
