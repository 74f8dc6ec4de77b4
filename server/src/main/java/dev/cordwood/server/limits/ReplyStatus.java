package dev.cordwood.server.limits;

/// Every HTTP status that a request for a model can end with.
public enum ReplyStatus {
  OK(200),
  BAD_REQUEST(400),
  UNAUTHORIZED(401),
  NOT_FOUND(404),
  WRONG_METHOD(405),
  TIMED_OUT(408),
  TOO_LARGE(413),
  WRONG_MEDIA_TYPE(415),
  TOO_MANY_REQUESTS(429),
  INTERNAL_ERROR(500),
  UNAVAILABLE(503);

  public final int code;

  ReplyStatus(int code) {
    this.code = code;
  }
}
