package dev.cordwood.trainer.incremental;

import org.jspecify.annotations.Nullable;

/// A project's store cannot be used. The message names the folder and the cause, and the store is
/// as it was before the call.
public final class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// Why the store was refused. Later releases may add reasons.
  public enum Reason {
    /// `org.xerial:sqlite-jdbc` is not among the dependencies.
    NO_DRIVER,
    /// The folder holds no project.
    UNRECOGNIZED,
    /// The folder holds a project, or another database, where a new one was to be made.
    EXISTS,
    /// The store is cut short, altered, or contradicts itself.
    DAMAGED,
    /// A later Cordwood wrote the store.
    TOO_NEW,
    /// Another change took longer than this one would wait.
    BUSY,
    /// The system refused, as for a full disk or a missing permission.
    UNAVAILABLE
  }

  private final Reason reason;

  StoreException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /// Why the store was refused.
  public Reason reason() {
    return reason;
  }
}
