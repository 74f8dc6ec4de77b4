package dev.cordwood.table.read;

import dev.cordwood.table.TableException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/// Words the failures of files and streams.
public final class ReadFailures {
  private ReadFailures() {}

  public static TableException unreadable(String name, IOException failure) {
    String cause =
        switch (failure) {
          case NoSuchFileException unused -> "no such file";
          case AccessDeniedException unused -> "permission denied";
          case FileSystemException other when other.getReason() != null -> other.getReason();
          case EOFException unused -> "it is cut short";
          default -> String.valueOf(failure.getMessage());
        };
    return new TableException("cannot read " + name + ": " + cause, failure);
  }
}
