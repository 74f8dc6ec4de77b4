package dev.cordwood.kernels.cpu.jit;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/// How vector code has fared in this JVM's races, by the names of its kernels. Programs share it,
/// so that a thousand scorers spend no more on code that stays slow than one does.
final class TrackRecord {
  private static final long MAX_REST_NANOS = Duration.ofHours(1).toNanos();

  /// @param firstPatience the CPU time that a first race waits for the vector side's next gain
  /// @param laterPatience the same after a loss; the JIT keeps what it compiled in earlier races
  /// @param firstRest the time from the first loss to the next race, which each loss doubles
  /// @param trust how long callers may spend in vector code that has won no race
  record Limits(
      Duration firstPatience, Duration laterPatience, Duration firstRest, Duration trust) {
    static final Limits USUAL =
        new Limits(
            Duration.ofSeconds(5),
            Duration.ofSeconds(2),
            Duration.ofSeconds(10),
            Duration.ofSeconds(2));
  }

  private record Rest(long since, long nanos) {
    boolean isOver() {
      return System.nanoTime() - since >= nanos;
    }

    Rest followedBy(Rest next) {
      return new Rest(next.since, Math.min(2 * nanos, MAX_REST_NANOS));
    }
  }

  private static final Set<String> WINNERS = ConcurrentHashMap.newKeySet();
  private static final Map<Set<String>, Rest> LOSERS = new ConcurrentHashMap<>();

  private final Set<String> kernels;
  private final Limits limits;

  /// After a loss that concerns this program alone.
  private volatile @Nullable Rest ownRest;

  TrackRecord(Set<String> kernels, Limits limits) {
    this.limits = limits;
    this.kernels = Set.copyOf(kernels);
  }

  boolean hasWon() {
    return WINNERS.containsAll(kernels);
  }

  boolean hasLost() {
    return LOSERS.containsKey(kernels);
  }

  /// Whether these kernels have lost, or else all that this JVM has raced.
  boolean isSuspect() {
    return hasLost() || (WINNERS.isEmpty() && !LOSERS.isEmpty());
  }

  boolean isResting() {
    Rest rest = LOSERS.get(kernels);
    Rest own = ownRest;
    return (rest != null && !rest.isOver()) || (own != null && !own.isOver());
  }

  long trustNanos() {
    return limits.trust.toNanos();
  }

  long patienceNanos() {
    return (isSuspect() ? limits.laterPatience : limits.firstPatience).toNanos();
  }

  void won() {
    WINNERS.addAll(kernels);
    LOSERS.remove(kernels);
  }

  void lost() {
    LOSERS.merge(kernels, firstRest(), Rest::followedBy);
  }

  /// A program with too little work to gain says nothing about others with the same kernels.
  void lostAlone() {
    Rest last = ownRest;
    ownRest = last == null ? firstRest() : last.followedBy(firstRest());
  }

  private Rest firstRest() {
    return new Rest(System.nanoTime(), limits.firstRest.toNanos());
  }
}
