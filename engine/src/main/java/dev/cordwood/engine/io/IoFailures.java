package dev.cordwood.engine.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/// Puts I/O failures in words. The JDK's messages are often only a path.
public final class IoFailures {
  private IoFailures() {}

  /// `action` is a verb such as "read".
  public static UncheckedIOException cannot(String action, Object file, IOException failure) {
    String cause =
        switch (failure) {
          case NoSuchFileException unused -> "no such file or folder";
          case AccessDeniedException unused -> "permission denied";
          case FileSystemException other when other.getReason() != null -> other.getReason();
          default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        };
    return new UncheckedIOException("cannot " + action + " " + file + ": " + cause, failure);
  }
}
