package dev.cordwood.trainer.incremental;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.ProjectReport.Rebuild;
import dev.cordwood.trainer.incremental.StoreException.Reason;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StoredIds;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// The tables of a project: the one place that knows their layout. SQLite has no checksums, so the
/// state and each block of rows carry their own.
final class Store {
  private static final StoredIds<Chunk.Status> STATUSES =
      new StoredIds<>(
          Map.of(
              Chunk.Status.PENDING, "PENDING",
              Chunk.Status.LEARNED, "LEARNED",
              Chunk.Status.REMOVED, "REMOVED"));
  private static final StoredIds<Rebuild.Outcome> OUTCOMES =
      new StoredIds<>(
          Map.of(
              Rebuild.Outcome.KEPT, "KEPT",
              Rebuild.Outcome.NO_BETTER, "NO_BETTER",
              Rebuild.Outcome.NO_WEAK_LEAVES, "NO_WEAK_LEAVES",
              Rebuild.Outcome.REGROWN, "REGROWN"));

  static final int VERSION = 1;

  /// "CWIT", in the file's header.
  private static final int APPLICATION_ID = 0x43574954;

  private static final StateFormat STATE = new StateFormat("incremental-tree", 1);
  private static final StateFormat BLOCK = new StateFormat("incremental-rows", 1);

  private static final List<String> TABLES =
      List.of(
          "CREATE TABLE project (id INTEGER PRIMARY KEY, state BLOB NOT NULL) STRICT",
          """
          CREATE TABLE chunks (id INTEGER PRIMARY KEY, name TEXT UNIQUE, status TEXT NOT NULL,
            row_count INTEGER NOT NULL, correct_on_arrival INTEGER, correct INTEGER NOT NULL) STRICT
          """,
          """
          CREATE TABLE blocks (chunk INTEGER NOT NULL, position INTEGER NOT NULL,
            content BLOB NOT NULL, PRIMARY KEY (chunk, position)) STRICT
          """,
          """
          CREATE TABLE rebuilds (id INTEGER PRIMARY KEY, after_chunk INTEGER NOT NULL,
            outcome TEXT NOT NULL, leaf_count INTEGER NOT NULL, row_count INTEGER NOT NULL,
            correct_before INTEGER NOT NULL, correct_after INTEGER NOT NULL) STRICT
          """);

  private static final String CHUNKS =
      "SELECT id, name, status, row_count, correct_on_arrival, correct FROM chunks";

  final Database database;

  Store(Database database) {
    this.database = database;
  }

  /// A creation that was cut off leaves an empty database, which counts as no project.
  ProjectState create(ProjectState state) {
    database.reading(this::requireEmpty);
    database.useWriteAheadLog();
    return database.writing(
        () -> {
          requireEmpty();
          TABLES.forEach(database::execute);
          database.execute("PRAGMA application_id = " + APPLICATION_ID);
          database.execute("PRAGMA user_version = " + VERSION);
          save(state);
          return state;
        });
  }

  /// Every transaction starts here, as a later release may have taken over the store meanwhile.
  ProjectState load() {
    if (database.number("PRAGMA application_id") != APPLICATION_ID) {
      throw database.noProject();
    }
    long version = database.number("PRAGMA user_version");
    if (version > VERSION) {
      throw new StoreException(
          Reason.TOO_NEW,
          "%s has version %d of the store's format, and this release reads up to %d; upgrade Cordwood"
              .formatted(database.folder, version, VERSION),
          null);
    }
    if (version < 1) {
      throw database.damaged("its version is " + version, null);
    }
    List<byte[]> states = database.list("SELECT state FROM project", Store::bytes);
    if (states.size() != 1) {
      throw database.damaged("its schema and tree are gone", null);
    }
    return decode(STATE, states.getFirst(), ProjectState::read, "its schema and tree");
  }

  void save(ProjectState state) {
    database.execute("REPLACE INTO project VALUES (1, ?)", STATE.write(state::write));
  }

  long nextChunkId() {
    return database.number("SELECT coalesce(max(id), 0) + 1 FROM chunks");
  }

  List<Chunk> chunks() {
    return database.list(CHUNKS + " ORDER BY id", this::chunk);
  }

  /// Oldest first.
  List<Chunk> chunks(Chunk.Status status) {
    return database.list(
        CHUNKS + " WHERE status = ? ORDER BY id", this::chunk, STATUSES.idOf(status));
  }

  Optional<Chunk> chunkNamed(String name) {
    return database.list(CHUNKS + " WHERE name = ?", this::chunk, name).stream().findFirst();
  }

  void put(Chunk chunk) {
    OptionalLong onArrival = chunk.correctOnArrival();
    database.execute(
        "REPLACE INTO chunks VALUES (?, ?, ?, ?, ?, ?)",
        chunk.id(),
        chunk.name().isEmpty() ? null : chunk.name(),
        STATUSES.idOf(chunk.status()),
        chunk.rowCount(),
        onArrival.isPresent() ? onArrival.getAsLong() : null,
        chunk.correct());
  }

  /// `position` is the number of the chunk's rows before these.
  void addBlock(long chunk, long position, RowList rows) {
    byte[] content =
        BLOCK.write(
            out -> {
              out.writeLong(chunk);
              out.writeLong(position);
              rows.write(out);
            });
    database.execute("INSERT INTO blocks VALUES (?, ?, ?)", chunk, position, content);
  }

  /// Visits a chunk's rows in order, with one block in memory at a time.
  void forEachRow(Chunk chunk, int width, RowList.Visitor visitor) {
    long[] rowsRead = {0};
    Function<StateReader, RowList> block =
        in -> {
          in.require(in.readLong() == chunk.id() && in.readLong() == rowsRead[0], "out of place");
          return RowList.read(in, width);
        };
    database.forEach(
        "SELECT content FROM blocks WHERE chunk = ? ORDER BY position",
        Store::bytes,
        content -> {
          RowList rows = decode(BLOCK, content, block, "the rows of chunk " + chunk.id());
          rowsRead[0] += rows.size();
          rows.forEach(visitor);
        },
        chunk.id());
    if (rowsRead[0] != chunk.rowCount()) {
      throw database.damaged(
          "chunk %d has %d of its %d rows".formatted(chunk.id(), rowsRead[0], chunk.rowCount()),
          null);
    }
  }

  /// A removed chunk keeps its row count, so the ids of later rows need not be stored.
  void forEachStoredRow(ProjectState state, Predicate<Chunk> wanted, Consumer<StoredRow> visitor) {
    long earlierRows = 0;
    for (Chunk chunk : chunks()) {
      if (chunk.status() != Chunk.Status.REMOVED && wanted.test(chunk)) {
        long[] id = {earlierRows};
        forEachRow(
            chunk,
            state.schema().featureCount(),
            (row, label, weight) ->
                visitor.accept(new StoredRow(++id[0], chunk, row, label, weight, state)));
      }
      earlierRows += chunk.rowCount();
    }
  }

  /// The leaf that has counted a learned row.
  LeafNode leafOf(Generations trees, double[] row) {
    if (trees.isEmpty() || !(trees.follow(row) instanceof LeafNode leaf)) {
      throw database.damaged("a learned row has no leaf", null);
    }
    return leaf;
  }

  void removeRows(Chunk chunk) {
    database.execute("DELETE FROM blocks WHERE chunk = ?", chunk.id());
  }

  long strayBlockCount() {
    return database.number(
        "SELECT count(*) FROM blocks WHERE chunk NOT IN (SELECT id FROM chunks WHERE status != ?)",
        STATUSES.idOf(Chunk.Status.REMOVED));
  }

  void add(Rebuild rebuild) {
    database.execute(
        "INSERT INTO rebuilds VALUES (NULL, ?, ?, ?, ?, ?, ?)",
        rebuild.afterChunk(),
        OUTCOMES.idOf(rebuild.outcome()),
        rebuild.leafCount(),
        rebuild.rowCount(),
        rebuild.correctBefore(),
        rebuild.correctAfter());
  }

  List<Rebuild> rebuilds() {
    return database.list(
        "SELECT * FROM rebuilds ORDER BY id",
        row ->
            new Rebuild(
                row.getLong("after_chunk"),
                constant(OUTCOMES, row.getString("outcome")),
                row.getInt("leaf_count"),
                row.getLong("row_count"),
                row.getLong("correct_before"),
                row.getLong("correct_after")));
  }

  private Store requireEmpty() {
    if (database.number("SELECT count(*) FROM sqlite_schema") > 0) {
      throw new StoreException(Reason.EXISTS, database.folder + " holds a project already", null);
    }
    return this;
  }

  private Chunk chunk(ResultSet row) throws SQLException {
    long onArrival = row.getLong("correct_on_arrival");
    boolean predicted = !row.wasNull();
    return new Chunk(
        row.getLong("id"),
        Objects.requireNonNullElse(row.getString("name"), ""),
        constant(STATUSES, row.getString("status")),
        row.getLong("row_count"),
        predicted ? OptionalLong.of(onArrival) : OptionalLong.empty(),
        row.getLong("correct"));
  }

  private <E extends Enum<E>> E constant(StoredIds<E> ids, @Nullable String name) {
    try {
      return ids.constantOf(String.valueOf(name));
    } catch (IllegalArgumentException unknown) {
      throw database.damaged("its history has been changed", unknown);
    }
  }

  private static byte[] bytes(ResultSet row) throws SQLException {
    return Objects.requireNonNullElse(row.getBytes(1), new byte[0]);
  }

  private <T> T decode(
      StateFormat format, byte[] stored, Function<StateReader, T> fields, String what) {
    try {
      return format.read(stored, fields);
    } catch (DataException bad) {
      throw database.damaged(what + " are not as they were written", bad);
    }
  }
}
