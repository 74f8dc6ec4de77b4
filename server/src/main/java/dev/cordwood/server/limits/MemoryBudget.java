package dev.cordwood.server.limits;

import java.util.concurrent.atomic.AtomicLong;

/// The heap that the requests in flight share. Each charges its buffers before it allocates them.
public final class MemoryBudget {
  /// Each request has this much for nothing, so that large requests cannot starve small ones.
  private static final int ALLOWANCE = 64 << 10;

  private static final int BYTES_BESIDE_A_NAME = 128;

  private final long capacity;
  private final AtomicLong taken = new AtomicLong();

  public MemoryBudget(long capacity) {
    this.capacity = capacity;
  }

  /// For what is small by its nature, such as a message.
  public static Account unlimited() {
    return new MemoryBudget(Long.MAX_VALUE).open();
  }

  public long taken() {
    return taken.get();
  }

  public Account open() {
    return new Account();
  }

  /// One request's share, for one thread at a time.
  public final class Account implements AutoCloseable {
    private long used;
    private long borrowed;

    /// Refuses the request if the budget does not have that much left.
    public void charge(long bytes) {
      used += bytes;
      if (used > ALLOWANCE + borrowed) {
        borrow(used - borrowed);
      }
    }

    /// Charges an estimate of the heap that a name takes, with its entries in lists and maps.
    public void chargeName(String name) {
      charge(BYTES_BESIDE_A_NAME + (long) name.length() * Character.BYTES);
    }

    private void borrow(long bytes) {
      if (borrowed + bytes > capacity) {
        throw new RequestFailure(
            ReplyStatus.TOO_LARGE,
            "the request needs more than the server's %d bytes of memory; send fewer rows"
                .formatted(capacity));
      }
      long before = taken.getAndUpdate(now -> now + bytes > capacity ? now : now + bytes);
      if (before + bytes > capacity) {
        throw new RequestFailure(
            ReplyStatus.UNAVAILABLE, "other requests hold the server's memory; try again");
      }
      borrowed += bytes;
    }

    @Override
    public void close() {
      if (borrowed != 0) {
        taken.addAndGet(-borrowed);
        borrowed = 0;
      }
    }
  }
}
