package dev.cordwood.engine.scoring;

import dev.cordwood.kernels.Scratch;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/// Lends a [Workspace] to each call of any scorer. It locks and allocates only to grow, which it
/// does to the most calls that were ever in progress together; thread-locals would instead grow
/// with every virtual thread.
///
/// The first workspaces are resident: they keep their memory between calls, out of one budget.
/// Further ones serve bursts, and leave theirs to the garbage collector.
public final class WorkspacePool {
  private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();

  /// The pool of the process.
  public static final WorkspacePool SHARED =
      new WorkspacePool(Math.max(16, 2 * PROCESSORS), Math.max(8, PROCESSORS) * (6L << 20));

  /// Beyond the residents and this many more, a workspace is made for one call.
  private static final int MAX_BURST = 1024;

  private static final int HINTS = 1024;

  private final int residents;
  private final AtomicLong budget;
  private volatile Workspace[] workspaces = new Workspace[0];

  /// By thread id, the resident that the thread had last. That one is likely to be free and in the
  /// thread's cache. Races do no harm, as any value serves.
  private final int[] hints = new int[HINTS];

  WorkspacePool(int residents, long budgetBytes) {
    this.residents = residents;
    this.budget = new AtomicLong(budgetBytes);
  }

  /// The caller must [Workspace#release] it.
  public Workspace take() {
    Workspace[] all = workspaces;
    int thread = (int) Thread.currentThread().threadId() & (HINTS - 1);
    int hint = hints[thread];
    return hint < all.length && all[hint].tryTake() ? all[hint] : search(all, thread);
  }

  /// Leaves the idle residents' large arrays to the collector, unless a call needs them first. The
  /// pool cannot tell which model made them that large, so any scorer's close does this.
  public void trim() {
    Workspace[] all = workspaces;
    for (int at = 0; at < Math.min(residents, all.length); at++) {
      if (all[at].tryTake()) {
        all[at].refund();
        all[at].release();
      }
    }
  }

  private Workspace search(Workspace[] all, int thread) {
    for (int at = 0; at < all.length; at++) {
      if (all[at].tryTake()) {
        if (at < residents) {
          hints[thread] = at;
        }
        return all[at];
      }
    }
    return grow();
  }

  private synchronized Workspace grow() {
    int count = workspaces.length;
    Workspace added = new Workspace(count < residents ? new Scratch(budget) : new Scratch());
    if (count < residents + MAX_BURST) {
      Workspace[] more = Arrays.copyOf(workspaces, count + 1);
      more[count] = added;
      workspaces = more;
    }
    return added;
  }
}
