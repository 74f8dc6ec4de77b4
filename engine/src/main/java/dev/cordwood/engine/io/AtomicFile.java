package dev.cordwood.engine.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/// A file that appears whole or not at all: it is written beside its target, and takes the target's
/// name on [#commit]. Closing without a commit leaves the target as it was.
///
/// An interrupt does not break off the writing, and stays set: it often means "save and stop". So
/// this uses no `FileChannel`, which an interrupt would close.
public final class AtomicFile implements Closeable {
  private static final int MAX_LINKS = 40;

  private final Path target;
  private final @Nullable Path temporary;
  private final OutputStream stream;

  public AtomicFile(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new FileSystemException(path.toString(), null, "it is a folder");
    }
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      // A pipe or a device must not be replaced.
      target = path;
      temporary = null;
      stream = Files.newOutputStream(path, WRITE);
    } else {
      target = followLinks(path.toAbsolutePath());
      String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
      temporary = target.resolveSibling(".cordwood-" + unique + ".tmp");
      stream = Files.newOutputStream(temporary, CREATE_NEW, WRITE);
    }
  }

  /// Unbuffered. Closing it is left to this file.
  public OutputStream stream() {
    return stream;
  }

  /// Removes the unfinished file when the JVM is stopped by a signal. The JVM remembers the name
  /// until it ends, so this is for commands, not services.
  public void discardOnExit() {
    if (temporary != null) {
      temporary.toFile().deleteOnExit();
    }
  }

  public void commit() throws IOException {
    if (temporary != null) {
      stream.close();
      forceToDisk(temporary);
      if (Files.exists(target)
          && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() throws IOException {
    try (stream) {
      if (temporary != null) {
        Files.deleteIfExists(temporary);
      }
    }
  }

  /// Other file systems, such as a zip file's, have no such channel and no disk of their own.
  private static void forceToDisk(Path file) throws IOException {
    if (file.getFileSystem().equals(FileSystems.getDefault())) {
      try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file, WRITE)) {
        channel.force(true);
      }
    }
  }

  private static Path followLinks(Path path) throws IOException {
    Path current = path;
    for (int links = 0; Files.isSymbolicLink(current); links++) {
      if (links == MAX_LINKS) {
        throw new FileSystemException(path.toString(), null, "too many symbolic links");
      }
      current = current.resolveSibling(Files.readSymbolicLink(current));
    }
    return current;
  }
}
