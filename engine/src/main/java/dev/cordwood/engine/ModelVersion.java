package dev.cordwood.engine;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.scoring.OutputRule;
import dev.cordwood.engine.scoring.ShapPlans;
import dev.cordwood.engine.watch.WatcherThread;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/// One version of a [LiveScorer]'s model: its forest, a scorer for each output that has been asked
/// for, and the calls that are using them.
final class ModelVersion {
  private static final Duration PATIENCE = Duration.ofMillis(100);
  private static final long POLL_NANOS = 50_000;

  private final long number;
  private final Forest forest;
  private final ScorerSettings settings;
  private final boolean keepsPositions;
  private final Scorer scorer;
  private final Map<Output, Slot> slots = new EnumMap<>(Output.class);
  private final CallCounter calls = new CallCounter();
  private volatile @Nullable Set<Output> outputs;
  private volatile String @Nullable [] featureNames;

  /// Plans and warms the output that the settings name.
  ModelVersion(long number, Forest forest, LiveSettings live, boolean keepsPositions) {
    this.number = number;
    this.forest = forest;
    this.settings = live.scorerFor(forest);
    this.keepsPositions = keepsPositions;
    this.scorer = settings.build();
    for (Output output : Output.values()) {
      slots.put(output, new Slot(output));
    }
    slot(scorer.output()).planned = scorer;
    WarmUp.prime(scorer);
  }

  /// The next version, with all outputs planned that callers use in this one. None of them then
  /// waits for a plan after the swap.
  ///
  /// @throws IllegalArgumentException if the forest cannot stand in for this one
  ModelVersion followedBy(Forest next, LiveSettings live) {
    if (next.equals(forest)) {
      throw new IllegalArgumentException("it is live already");
    }
    boolean samePositions = Interchange.keepsPositions(forest, next, live);
    ModelVersion successor =
        new ModelVersion(number + 1, next, live, keepsPositions && samePositions);
    try {
      Interchange.requireSameResults(this, successor);
      for (Output output : Output.values()) {
        if (isPlanned(output) && !successor.isPlanned(output) && successor.offers(output)) {
          WarmUp.prime(successor.scorer(output));
        }
      }
      return successor;
    } catch (RuntimeException | Error failure) {
      successor.closeScorers();
      throw failure;
    }
  }

  long number() {
    return number;
  }

  Forest forest() {
    return forest;
  }

  CallCounter calls() {
    return calls;
  }

  /// Whether a row that was filled by position for the first version means the same to this one.
  boolean keepsPositions() {
    return keepsPositions;
  }

  /// The scorer that the settings describe.
  Scorer scorer() {
    return scorer;
  }

  Scorer scorer(Output output) {
    Slot slot = slot(output);
    Scorer planned = slot.planned;
    return planned != null ? planned : slot.plan();
  }

  boolean isPlanned(Output output) {
    return slot(output).planned != null;
  }

  int outputWidth(Output output) {
    Scorer planned = slot(output).planned;
    return planned != null ? planned.outputWidth() : settings.besides(output).rule().width();
  }

  Set<Output> outputs() {
    Set<Output> known = outputs;
    if (known == null) {
      Set<Output> offered = EnumSet.allOf(Output.class);
      offered.removeIf(output -> !offers(output));
      known = Collections.unmodifiableSet(offered);
      outputs = known;
    }
    return known;
  }

  /// Made once, since a model without names spells them anew each time.
  String[] featureNames() {
    String[] names = featureNames;
    if (names == null) {
      names = new String[forest.featureCount()];
      Arrays.setAll(names, forest::featureName);
      featureNames = names;
    }
    return names;
  }

  /// Frees the version after its last call. No new call may be able to start.
  ///
  /// Freeing shared memory briefly stops every thread, so it is never left to a scoring one.
  /// Waiting here keeps quick swaps from piling up old models; giving up keeps one slow call, which
  /// may be the swapper's own, from blocking them.
  void retire() {
    long start = System.nanoTime();
    while (!calls.isIdle() && System.nanoTime() - start < PATIENCE.toNanos()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    freeWhenIdle();
  }

  private Slot slot(Output output) {
    return requireNonNull(slots.get(output));
  }

  private void freeWhenIdle() {
    if (calls.isIdle()) {
      closeScorers();
      forest.close();
    } else {
      WatcherThread.runAfter(PATIENCE, this::freeWhenIdle);
    }
  }

  private void closeScorers() {
    for (Slot slot : slots.values()) {
      Scorer planned = slot.planned;
      if (planned != null) {
        planned.close();
      }
    }
  }

  private boolean offers(Output output) {
    try {
      outputWidth(output);
      return !OutputRule.explains(output) || ShapPlans.suit(forest.model());
    } catch (IllegalArgumentException unsuited) {
      return false;
    }
  }

  /// Each output has its own lock, so that planning SHAP holds up no other.
  private final class Slot {
    private final Output output;
    private volatile @Nullable Scorer planned;

    Slot(Output output) {
      this.output = output;
    }

    synchronized Scorer plan() {
      Scorer built = planned;
      if (built == null) {
        built = settings.besides(output).build();
        planned = built;
      }
      return built;
    }
  }
}
