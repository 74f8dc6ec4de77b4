package dev.cordwood.server.http;

import org.jspecify.annotations.Nullable;

/// What a request's path means.
///
/// @param model null where the path names none, which for an invocation means the only one
/// @param version null for whichever is live
record Route(Endpoint endpoint, @Nullable String model, @Nullable String version) {
  enum Endpoint {
    LIVE,
    READY,
    SERVER_METADATA,
    MODEL_METADATA,
    INFER,
    PING,
    INVOKE,
    METRICS,
    UNKNOWN
  }

  static Route of(String path) {
    return switch (path) {
      case "/invocations" -> toServer(Endpoint.INVOKE);
      case "/ping", "/health" -> toServer(Endpoint.PING);
      case "/metrics" -> toServer(Endpoint.METRICS);
      case "/v2", "/v2/" -> toServer(Endpoint.SERVER_METADATA);
      case "/v2/health/live" -> toServer(Endpoint.LIVE);
      case "/v2/health/ready" -> toServer(Endpoint.READY);
      default -> {
        if (path.startsWith("/v2/models/")) {
          yield openInference(after("/v2/models/", path));
        }
        yield path.startsWith("/models/")
            ? invocation(after("/models/", path))
            : toServer(Endpoint.UNKNOWN);
      }
    };
  }

  boolean isInference() {
    return endpoint == Endpoint.INFER || endpoint == Endpoint.INVOKE;
  }

  /// A probe of the whole server shows nothing of its models, so it needs no token.
  boolean isServerProbe() {
    return model == null
        && (endpoint == Endpoint.LIVE || endpoint == Endpoint.READY || endpoint == Endpoint.PING);
  }

  private static Route toServer(Endpoint endpoint) {
    return new Route(endpoint, null, null);
  }

  private static String[] after(String prefix, String path) {
    return path.substring(prefix.length()).split("/");
  }

  /// `NAME[/versions/VERSION][/infer|/ready]`
  private static Route openInference(String[] steps) {
    boolean hasVersion = steps.length >= 3 && steps[1].equals("versions");
    int last = hasVersion ? 3 : 1;
    if (steps.length != last && steps.length != last + 1) {
      return toServer(Endpoint.UNKNOWN);
    }
    Endpoint endpoint =
        switch (steps.length == last ? "" : steps[last]) {
          case "infer" -> Endpoint.INFER;
          case "ready" -> Endpoint.READY;
          case "" -> Endpoint.MODEL_METADATA;
          default -> Endpoint.UNKNOWN;
        };
    return new Route(endpoint, steps[0], hasVersion ? steps[2] : null);
  }

  /// `NAME/invocations` or `NAME/ping`. SageMaker's multi-model endpoints call `NAME/invoke`.
  private static Route invocation(String[] steps) {
    return switch (steps.length == 2 ? steps[1] : "") {
      case "invocations", "invoke" -> new Route(Endpoint.INVOKE, steps[0], null);
      case "ping" -> new Route(Endpoint.PING, steps[0], null);
      default -> toServer(Endpoint.UNKNOWN);
    };
  }
}
