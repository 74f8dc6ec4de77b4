package dev.cordwood.server.scoring;

import static dev.cordwood.table.cells.Words.quote;
import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.HeldModel;
import dev.cordwood.engine.LiveModels;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The models that are being served. A request's model name is only ever a key of its map.
public final class Catalog implements AutoCloseable {
  private final Map<String, ServedModel> byName = new ConcurrentHashMap<>();
  private final AtomicLong refusedFiles = new AtomicLong();
  private final Consumer<String> log;
  private volatile @Nullable LiveModels live;

  public Catalog(Consumer<String> log) {
    this.log = log;
  }

  /// Returns when all that is there is loaded and warm, and then follows the changes.
  public void load(LiveScorer.Builder settings, List<Path> paths, Duration interval) {
    live = settings.watchAll(paths, interval, new Changes());
    byName.values().forEach(this::takeNoteOfLiveVersion);
  }

  /// The model of that name, or without a name the only one.
  public @Nullable ServedModel find(@Nullable String name) {
    if (name != null) {
      return byName.get(name);
    }
    Iterator<ServedModel> all = byName.values().iterator();
    ServedModel first = all.hasNext() ? all.next() : null;
    return all.hasNext() ? null : first;
  }

  /// Says why [#find] found nothing.
  public RequestFailure notFound(@Nullable String name) {
    return new RequestFailure(
        ReplyStatus.NOT_FOUND,
        name != null
            ? "there is no model " + quote(name)
            : "the server has %d models; call /models/NAME/invocations".formatted(byName.size()));
  }

  /// In order of name.
  public List<ServedModel> models() {
    return byName.values().stream().sorted(Comparator.comparing(ServedModel::name)).toList();
  }

  public long refusedFiles() {
    return refusedFiles.get();
  }

  @Override
  public void close() {
    LiveModels models = live;
    if (models != null) {
      models.close();
    }
  }

  private void takeNoteOfLiveVersion(ServedModel model) {
    try (HeldModel version = requireNonNull(live).hold(model.name()).orElse(null)) {
      if (version != null) {
        model.takeNoteOf(version);
      }
    }
  }

  private HeldModel hold(String name) {
    return requireNonNull(live).hold(name).orElseThrow(() -> notFound(name));
  }

  private final class Changes implements LiveModels.Listener {
    @Override
    public void wentLive(String name, long version) {
      ServedModel model =
          byName.computeIfAbsent(name, unused -> new ServedModel(name, () -> hold(name)));
      model.wentLive(version);
      if (live != null) {
        takeNoteOfLiveVersion(model);
        log.accept("serving version %d of %s".formatted(version, quote(name)));
      }
    }

    @Override
    public void removed(String name) {
      byName.remove(name);
      log.accept("no longer serving " + quote(name));
    }

    @Override
    public void failed(Path file, Throwable cause) {
      refusedFiles.incrementAndGet();
      log.accept("warning: not loaded: " + cause.getMessage());
    }
  }
}
