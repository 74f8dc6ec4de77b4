package dev.cordwood.kernels;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/// The working memory of one call at a time, whichever model it scores.
///
/// Code that needs memory declares a [Slot] for it, and reserves a size there in each call. A slot
/// grows to the largest size that was asked of it, so a warm call allocates nothing. It may
/// therefore be longer than was asked, and holds what another model left in it. Nothing in a slot
/// may refer to a model.
///
/// Memory is kept between calls while a budget lasts. The rest is held by weak references: later
/// calls reuse it until the garbage collector takes it.
public final class Scratch {
  /// Up to this size a slot is free of charge, so that large calls cannot crowd out small ones.
  private static final long FREE_BYTES = 64 << 10;

  /// A larger slot is never kept, so that one huge call cannot use up the budget.
  private static final long MAX_KEPT_BYTES = 12 << 20;

  private static final int MAX_SLOTS = 48;

  /// Bounds the arrays of [#margins], of which there is one for each length, at about 1 MiB.
  private static final int MAX_MARGINS = 1 << 17;

  /// One use of scratch memory. Each is a constant of the class that uses it.
  public static final class Slot<T> {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final int index = COUNT.getAndIncrement();
    private final long unitBytes;
    private final IntFunction<T> maker;

    /// `maker` makes the memory for a size, which takes about `unitBytes` for each unit of it.
    public Slot(long unitBytes, IntFunction<T> maker) {
      if (index >= MAX_SLOTS) {
        throw new AssertionError("raise Scratch.MAX_SLOTS");
      }
      this.unitBytes = unitBytes;
      this.maker = maker;
    }
  }

  /// A slot's memory. During a call `current` is either `kept` or the referent of `spare`.
  private static final class Entry {
    private @Nullable Object current;
    private int currentSize = -1;
    private @Nullable Object kept;
    private int keptSize = -1;
    private long charged;
    private @Nullable WeakReference<Object> spare;
    private int spareSize = -1;

    private void keep(@Nullable Object memory, int size) {
      kept = memory;
      keptSize = size;
      current = memory;
      currentSize = size;
    }
  }

  private final @Nullable AtomicLong budget;
  private final @Nullable Entry[] entries = new Entry[MAX_SLOTS];
  private boolean usesSpares;
  private double[][] marginsByLength = new double[0][];
  private long marginCount;

  /// Keeps memory while `budget` has bytes left, and takes them from it. Others may share it.
  public Scratch(AtomicLong budget) {
    this.budget = budget;
  }

  /// Keeps nothing from the collector between calls.
  public Scratch() {
    this.budget = null;
  }

  /// The slot's memory, of at least this size.
  @SuppressWarnings("unchecked") // Only the slot's maker fills its entry.
  public <T> T reserve(Slot<T> slot, int size) {
    Entry entry = entries[slot.index];
    if (entry == null || entry.currentSize < size) {
      entry = enlarge(slot, size);
    }
    return (T) requireNonNull(entry.current);
  }

  /// What this call has reserved in the slot.
  public <T> T get(Slot<T> slot) {
    return reserve(slot, 0);
  }

  /// An array of exactly this length, for a [MarginSink].
  public double[] margins(int length) {
    double[] margins = length < marginsByLength.length ? marginsByLength[length] : null;
    return margins != null ? margins : addMargins(length);
  }

  /// Leaves all memory that is not kept to the collector.
  public void endCall() {
    if (usesSpares) {
      usesSpares = false;
      for (Entry entry : entries) {
        if (entry != null) {
          entry.current = entry.kept;
          entry.currentSize = entry.keptSize;
        }
      }
    }
  }

  /// Returns this scratch's share of the budget, between calls. The memory stays weakly held, and a
  /// call that needs it before it is collected has it kept again.
  public void refund() {
    for (Entry entry : entries) {
      if (entry != null && entry.charged > 0) {
        requireNonNull(budget).addAndGet(entry.charged);
        entry.spare = new WeakReference<>(entry.kept);
        entry.spareSize = entry.keptSize;
        entry.charged = 0;
        entry.keep(null, -1);
      }
    }
  }

  private Entry enlarge(Slot<?> slot, int size) {
    Entry entry = entries[slot.index];
    if (entry == null) {
      entry = new Entry();
      entries[slot.index] = entry;
    }
    Object spare = entry.spare != null && entry.spareSize >= size ? entry.spare.get() : null;
    if ((spare != null && tryToKeep(slot, entry, entry.spareSize, spare))
        || tryToKeep(slot, entry, size, null)) {
      return entry;
    }
    if (spare == null) {
      spare = slot.maker.apply(size);
      entry.spare = new WeakReference<>(spare);
      entry.spareSize = size;
    }
    usesSpares = true;
    entry.current = spare;
    entry.currentSize = entry.spareSize;
    return entry;
  }

  /// Keeps `memory`, or new memory without it, if the budget allows.
  private boolean tryToKeep(Slot<?> slot, Entry entry, int size, @Nullable Object memory) {
    long bytes = size * slot.unitBytes;
    long charge = bytes <= FREE_BYTES ? 0 : bytes;
    if (bytes > MAX_KEPT_BYTES || !spend(charge - entry.charged)) {
      return false;
    }
    // Recorded first, so that the charge is refunded even if there is no memory to be had.
    entry.charged = charge;
    entry.keep(memory != null ? memory : slot.maker.apply(size), size);
    return true;
  }

  private boolean spend(long bytes) {
    if (budget == null) {
      return false;
    }
    for (long left = budget.get(); left >= bytes; left = budget.get()) {
      if (budget.compareAndSet(left, left - bytes)) {
        return true;
      }
    }
    return false;
  }

  private double[] addMargins(int length) {
    if (marginCount > MAX_MARGINS) {
      marginsByLength = new double[0][];
      marginCount = 0;
    }
    double[] margins = new double[length];
    marginsByLength = Arrays.copyOf(marginsByLength, Math.max(marginsByLength.length, length + 1));
    marginsByLength[length] = margins;
    marginCount += length;
    return margins;
  }
}
