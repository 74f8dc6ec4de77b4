package dev.cordwood.server.limits;

/// Ends a request with a status, and a message for its sender. It has no stack trace, so that
/// refusing is cheap.
public final class RequestFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final Status status;

  public RequestFailure(Status status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static RequestFailure bad(String message) {
    return new RequestFailure(Status.BAD_REQUEST, message);
  }
}
