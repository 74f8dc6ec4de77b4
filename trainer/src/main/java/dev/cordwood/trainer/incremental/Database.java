package dev.cordwood.trainer.incremental;

import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.trainer.incremental.StoreException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A connection to a project's SQLite file, whose failures are all [StoreException]s.
///
/// The file is in write-ahead mode: one process changes it at a time, others meanwhile read the
/// last commit, and a commit is on the disk before it returns.
final class Database implements AutoCloseable {
  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private static final String FILE_NAME = "project.db";

  // SQLite's result codes.
  private static final int SQL_ERROR = 1;
  private static final int BUSY = 5;
  private static final int CORRUPT = 11;
  private static final int NOT_A_DATABASE = 26;

  final Path folder;
  private final Duration patience;
  private final Connection connection;
  private boolean inTransaction;
  private boolean closed;

  Database(Path folder, boolean create, Duration patience) {
    if (patience.isNegative() || patience.toSeconds() > Integer.MAX_VALUE / 1000 - 1) {
      throw new IllegalArgumentException("the time to wait must be from 0 to 24 days");
    }
    this.folder = folder;
    this.patience = patience;
    Path file = folder.resolve(FILE_NAME);
    // As a URI, since the driver reads options from a question mark in a plain path.
    String url = "jdbc:sqlite:" + file.toAbsolutePath().toUri() + (create ? "" : "?mode=rw");
    Driver driver = driver(url);
    Properties options = new Properties();
    options.setProperty("busy_timeout", Long.toString(patience.toMillis()));
    options.setProperty("synchronous", "FULL");
    try {
      if (create) {
        Files.createDirectories(folder);
      } else if (Files.notExists(file) || Files.isRegularFile(folder)) {
        throw noProject();
      }
      this.connection = driver.connect(url, options);
    } catch (IOException failure) {
      String message = IoFailures.cannot("make the folder", folder, failure).getMessage();
      throw new StoreException(Reason.UNAVAILABLE, String.valueOf(message), failure);
    } catch (SQLException failure) {
      throw explain(failure);
    }
  }

  /// Does some work on one moment of the store.
  <T> T reading(Supplier<T> work) {
    return transaction("BEGIN", work);
  }

  /// Does all of some work or none of it, while no one else changes the store.
  <T> T writing(Supplier<T> work) {
    return transaction("BEGIN IMMEDIATE", work);
  }

  /// Two processes that ask for this at once are refused without waiting, so it is tried again.
  void useWriteAheadLog() {
    long start = System.nanoTime();
    while (true) {
      try {
        execute("PRAGMA journal_mode = WAL");
        return;
      } catch (StoreException refused) {
        if (refused.reason() != Reason.BUSY || System.nanoTime() - start > patience.toNanos()) {
          throw refused;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
      }
    }
  }

  void execute(String sql, @Nullable Object... arguments) {
    try (PreparedStatement statement = prepare(sql)) {
      bind(statement, arguments);
      statement.execute();
    } catch (SQLException failure) {
      throw explain(failure);
    }
  }

  <T> void forEach(String sql, RowReader<T> reader, Consumer<T> sink, Object... arguments) {
    try (PreparedStatement statement = prepare(sql)) {
      bind(statement, arguments);
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          sink.accept(reader.read(rows));
        }
      }
    } catch (SQLException failure) {
      throw explain(failure);
    }
  }

  <T> List<T> list(String sql, RowReader<T> reader, Object... arguments) {
    List<T> results = new ArrayList<>();
    forEach(sql, reader, results::add, arguments);
    return results;
  }

  /// For a query that always has one answer.
  long number(String sql, Object... arguments) {
    return list(sql, row -> row.getLong(1), arguments).getFirst();
  }

  StoreException noProject() {
    return new StoreException(Reason.UNRECOGNIZED, folder + " holds no incremental project", null);
  }

  StoreException damaged(String problem, @Nullable Throwable cause) {
    return new StoreException(Reason.DAMAGED, folder + " is damaged: " + problem, cause);
  }

  @Override
  public void close() {
    closed = true;
    try {
      connection.close();
    } catch (SQLException failure) {
      throw explain(failure);
    }
  }

  private <T> T transaction(String begin, Supplier<T> work) {
    if (inTransaction) {
      throw new IllegalStateException(
          "the project is in the middle of an insertion, or of a pass over its rows");
    }
    execute(begin);
    inTransaction = true;
    try {
      T result = work.get();
      execute("COMMIT");
      return result;
    } catch (RuntimeException | Error failure) {
      try {
        execute("ROLLBACK");
      } catch (RuntimeException rolledBackAlready) {
        failure.addSuppressed(rolledBackAlready);
      }
      throw failure;
    } finally {
      inTransaction = false;
    }
  }

  private PreparedStatement prepare(String sql) throws SQLException {
    if (closed) {
      throw new IllegalStateException("the project is closed");
    }
    return connection.prepareStatement(sql);
  }

  private static void bind(PreparedStatement statement, @Nullable Object[] arguments)
      throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
  }

  private static Driver driver(String url) {
    try {
      return DriverManager.getDriver(url);
    } catch (SQLException absent) {
      throw new StoreException(
          Reason.NO_DRIVER,
          "an incremental tree needs SQLite; add the dependency org.xerial:sqlite-jdbc",
          absent);
    }
  }

  private StoreException explain(SQLException failure) {
    String cause = String.valueOf(failure.getMessage());
    return switch (failure.getErrorCode() & 0xFF) {
      case BUSY ->
          new StoreException(
              Reason.BUSY, folder + " is being changed by someone else; try again", failure);
      // The statements are fixed, so an error in one means that a table is not what it was.
      case SQL_ERROR, CORRUPT, NOT_A_DATABASE -> damaged(cause, failure);
      default ->
          new StoreException(Reason.UNAVAILABLE, "cannot use " + folder + ": " + cause, failure);
    };
  }
}
