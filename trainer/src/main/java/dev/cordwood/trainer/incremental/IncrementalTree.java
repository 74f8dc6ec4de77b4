package dev.cordwood.trainer.incremental;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.Forest;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.incremental.ProjectReport.Chunk;
import dev.cordwood.trainer.incremental.ProjectReport.Rebuild;
import dev.cordwood.trainer.support.RowChecks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/// A classification tree that lives in a project folder with the rows that it has learned, and
/// follows drift by growing new trees under its weak leaves. It needs `org.xerial:sqlite-jdbc`.
///
/// ```java
/// try (IncrementalTree tree = IncrementalTree.open(Path.of("churn"))) {
///   tree.insert(chunk);
///   tree.update();
///   int label = tree.predict(row).label();
/// }
/// ```
///
/// Each change is one transaction: it is on the disk when it returns, and leaves no trace if it
/// fails or the process is killed. Threads and processes may share a project; their changes take
/// turns. Predictions never wait, and use the tree of this object's last change or [#refresh].
///
/// Methods throw [StoreException] when the store cannot be used,
/// [dev.cordwood.trainer.DataException] for bad rows, and [IllegalStateException] when they need a
/// tree before the first update or a store after [#close].
public final class IncrementalTree implements AutoCloseable {
  /// A class, with the counts of the leaf that gave it.
  ///
  /// @param label the class, as a place in the [#schema]'s class names
  /// @param correct how many of the leaf's stored rows have that class
  /// @param rowCount the number of the leaf's stored rows
  public record Prediction(int label, long correct, long rowCount) {
    /// The leaf's accuracy, or NaN when all its rows have been removed.
    public double accuracy() {
      return ProjectReport.share(correct, rowCount);
    }
  }

  /// What an update did.
  ///
  /// @param learned the chunks that were pending, each as it was just after it was learned
  /// @param rebuilds the rebuilds that their accuracy set off
  /// @param removed the chunks that the retention limit removed
  public record Update(List<Chunk> learned, List<Rebuild> rebuilds, List<Chunk> removed) {}

  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final Store store;
  private volatile ProjectState state;

  private IncrementalTree(Database database, Function<Store, ProjectState> start) {
    this.store = new Store(database);
    try {
      this.state = start.apply(store);
    } catch (RuntimeException | Error failure) {
      database.close();
      throw failure;
    }
  }

  /// Makes a project, and its folder if need be. The schema says which features are categorical;
  /// chunks may add labels and classes to it. `target` names the column that holds the classes.
  public static IncrementalTree create(
      Path folder, Schema schema, String target, IncrementalSettings settings) {
    ProjectState first =
        new ProjectState(
            requireNonNull(target),
            requireNonNull(settings),
            new Vocabulary(schema),
            new Generations(List.of()));
    return new IncrementalTree(new Database(folder, true, PATIENCE), store -> store.create(first));
  }

  /// Opens a project whose changes wait up to a minute for their turn.
  public static IncrementalTree open(Path folder) {
    return open(folder, PATIENCE);
  }

  /// Opens a project whose changes wait this long for their turn.
  public static IncrementalTree open(Path folder, Duration patience) {
    return new IncrementalTree(
        new Database(folder, false, patience), store -> store.database.reading(store::load));
  }

  /// The features, with the labels and classes so far. A label never changes its code.
  public Schema schema() {
    return state.schema();
  }

  /// The name of the column that holds the classes.
  public String target() {
    return state.target();
  }

  /// The settings.
  public IncrementalSettings settings() {
    return state.settings();
  }

  /// Whether there is a tree, as there is from the first update that had a chunk to learn.
  public boolean isGrown() {
    return !state.trees().isEmpty();
  }

  /// Changes some of the stored settings, for all later updates and rebuilds.
  public synchronized void configure(Consumer<IncrementalSettings.Builder> changes) {
    state =
        store.database.writing(
            () -> {
              ProjectState stored = store.load();
              IncrementalSettings.Builder settings = stored.settings().toBuilder();
              changes.accept(settings);
              ProjectState changed = stored.withSettings(settings.build());
              store.save(changed);
              return changed;
            });
  }

  /// Stores rows as a chunk, for the next update. Where their schema has labels or class names,
  /// those are matched with the project's; where it has none, the codes are the project's own.
  public Chunk insert(Dataset rows) {
    return insert("", sink -> sink.accept(rows));
  }

  /// Stores one chunk of any size: `batches` hands its parts, on this thread, to the consumer that
  /// it is given. A name that is not empty is accepted only once, so an insertion whose end was not
  /// seen can safely be tried again.
  public Chunk insert(String name, Consumer<Consumer<Dataset>> batches) {
    return change(copy -> new Inserter(store, copy).insert(name, batches));
  }

  /// Learns the pending chunks, and applies the retention limit. The first time it grows a tree
  /// from them; after that their rows are counted at their leaves, whose labels stay fixed.
  public Update update() {
    return change(copy -> new Updater(store, copy).update());
  }

  /// Grows one tree from the rows of all weak leaves, and redirects them to it if it is better.
  public Rebuild rebuild() {
    return change(copy -> new Rebuilder(store, copy).rebuildWeakLeaves());
  }

  /// Replaces all generations by one tree that is grown from all learned rows, better or not.
  public Rebuild regrow() {
    return change(copy -> new Rebuilder(store, copy).regrow());
  }

  /// Predicts a row in the codes of the [#schema]; NaN is missing.
  public Prediction predict(double[] row) {
    ProjectState current = state;
    RowChecks.width(row, current.schema().featureCount());
    return current.grownTrees().answer(row).prediction();
  }

  /// A forest of one tree that gives each row the class that [#predict] gives now. Its prediction
  /// is 1 for that class and 0 for the others. The caller must close it.
  ///
  /// @throws dev.cordwood.trainer.DataException if the generations unfold to more than 1,048,576
  ///   leaves, or to more than 1,000 tests on one path; [#regrow] mends that
  public Forest snapshot() {
    return new Flattener(state, Flattener.MAX_LEAVES).flatten();
  }

  /// Takes up the changes that others have made.
  public synchronized void refresh() {
    state = store.database.reading(store::load);
  }

  /// Describes the project as it is stored now.
  public synchronized ProjectReport report() {
    return store.database.reading(
        () -> new ProjectReport(store.load(), store.chunks(), store.rebuilds()));
  }

  /// Visits all stored rows, as [#forEachRow(Predicate, Consumer)] does.
  public void forEachRow(Consumer<StoredRow> visitor) {
    forEachRow(unused -> true, visitor);
  }

  /// Visits the stored rows of some chunks, oldest first, with one block of them in memory. It sees
  /// one moment of the store, and first [refreshes][#refresh] the [#schema] and the tree to that.
  /// The visitor may predict, but not use the store.
  public synchronized void forEachRow(Predicate<Chunk> chunks, Consumer<StoredRow> visitor) {
    var unused =
        store.database.reading(
            () -> {
              state = store.load();
              store.forEachStoredRow(state, chunks, visitor);
              return state;
            });
  }

  /// Sums the weights of the chosen stored rows by class, in one pass like [#forEachRow]'s.
  public synchronized ClassFrequencies frequencies(
      Predicate<Chunk> chunks, Predicate<StoredRow> rows) {
    return store.database.reading(
        () -> {
          state = store.load();
          ClassFrequencies sums = new ClassFrequencies(state.vocabulary());
          store.forEachStoredRow(
              state,
              chunks,
              row -> {
                if (rows.test(row)) {
                  sums.add(row.values(), row.label(), row.weight());
                }
              });
          return sums;
        });
  }

  /// Checks every page and checksum, and all counts against the rows. Returns the number of stored
  /// rows.
  ///
  /// @throws StoreException at the first damage
  public synchronized long verify() {
    return store.database.reading(() -> new Verifier(store, store.load()).verify());
  }

  /// Lets go of the store. Predictions and snapshots, which do not use it, still work.
  @Override
  public synchronized void close() {
    store.database.close();
  }

  private synchronized <T> T change(Function<ProjectState, T> work) {
    record Done<R>(ProjectState state, R result) {}
    Done<T> done =
        store.database.writing(
            () -> {
              ProjectState copy = store.load();
              T result = work.apply(copy);
              store.save(copy);
              return new Done<>(copy, result);
            });
    state = done.state;
    return done.result;
  }
}
