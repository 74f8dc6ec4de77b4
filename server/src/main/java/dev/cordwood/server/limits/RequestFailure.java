package dev.cordwood.server.limits;

/// Ends a request with a status, and a message for its sender. It has no stack trace, so that
/// refusing is cheap.
public final class RequestFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final ReplyStatus status;

  public RequestFailure(ReplyStatus status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static RequestFailure bad(String message) {
    return new RequestFailure(ReplyStatus.BAD_REQUEST, message);
  }
}
