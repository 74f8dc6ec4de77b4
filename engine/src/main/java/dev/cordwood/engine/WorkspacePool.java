package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/// Lends workspaces without locking or allocating. It grows to the most calls that were ever in
/// progress together; thread-locals would instead grow with every virtual thread.
final class WorkspacePool {
  private final Supplier<Workspace> factory;
  private final AtomicReference<Workspace[]> workspaces = new AtomicReference<>(new Workspace[0]);

  WorkspacePool(Supplier<Workspace> factory) {
    this.factory = factory;
  }

  /// The caller must [Workspace#release] it.
  Workspace take() {
    Workspace[] all = requireNonNull(workspaces.get());
    // Each thread starts at a place of its own, so it tends to get the one that is in its cache.
    int at = all.length <= 1 ? 0 : Math.floorMod(Thread.currentThread().threadId(), all.length);
    for (int tried = 0; tried < all.length; tried++) {
      if (all[at].tryTake()) {
        return all[at];
      }
      at = at + 1 == all.length ? 0 : at + 1;
    }
    return grow();
  }

  void clear() {
    workspaces.set(new Workspace[0]);
  }

  private Workspace grow() {
    Workspace added = factory.get();
    workspaces.updateAndGet(
        all -> {
          Workspace[] more = Arrays.copyOf(all, all.length + 1);
          more[all.length] = added;
          return more;
        });
    return added;
  }
}
