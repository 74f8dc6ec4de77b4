package dev.cordwood.engine;

import org.jspecify.annotations.Nullable;

/// A model cannot be used. The message names the file, the place and the cause.
public final class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// Why a model was refused. Later releases may add reasons.
  public enum Reason {
    /// The content is no model in a format that Cordwood reads.
    UNRECOGNIZED,
    /// The file is cut short, altered, or contradicts itself.
    DAMAGED,
    /// A later Cordwood wrote the file.
    TOO_NEW,
    /// The model is sound, but Cordwood cannot give its library's answers.
    UNSUPPORTED
  }

  private final Reason reason;

  ModelException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /// Why the model was refused.
  public Reason reason() {
    return reason;
  }
}
