package dev.cordwood.data;

/// A table can be read, but does not hold what its job needs: its columns do not fit the model,
/// say, or a row has no target. The message names the table, the place and the cause.
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// An exception with a message for the user.
  public InputException(String message) {
    super(message);
  }
}
