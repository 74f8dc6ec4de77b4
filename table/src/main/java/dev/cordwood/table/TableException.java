package dev.cordwood.table;

import org.jspecify.annotations.Nullable;

/// A table cannot be read. The message names the file, the place and the cause.
public final class TableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// For a fault that has a cause.
  public TableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /// For a fault of the content.
  public TableException(String message) {
    this(message, null);
  }
}
