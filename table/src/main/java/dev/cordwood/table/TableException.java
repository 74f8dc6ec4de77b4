package dev.cordwood.table;

import org.jspecify.annotations.Nullable;

/// A table cannot be read. The message names the file, the place and the cause.
public final class TableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  TableException(String message) {
    this(message, null);
  }
}
