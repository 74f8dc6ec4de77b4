package dev.cordwood.bench.duel;

import dev.cordwood.bench.engines.Agreement;
import dev.cordwood.bench.engines.Engine;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.support.Forks;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Two ways to score one model, timed in alternating turns of a few milliseconds. Each turn is set
/// against the one next to it, so that the ratio holds on a machine whose speed keeps changing.
public record Duel(Workload workload, Side challenger, Side baseline) {
  /// An engine and its calls. Sides with one engine share a process.
  public record Side(Engine engine, Job job) {}

  /// How long a turn is, and how many each side takes.
  private enum Pace {
    /// The model stays in the caches, so turns can be very short.
    ONE_PROCESS(2, 11),
    TWO_CORDWOODS(16, 13),
    /// A peer's model is far larger than Cordwood's, and each side must win the caches back.
    WITH_PEER(40, 7);

    final Duration turn;
    final int rounds;

    Pace(int turnMillis, int rounds) {
      this.turn = Duration.ofMillis(turnMillis);
      this.rounds = rounds;
    }
  }

  /// A large call can outlast many turns. The duel then ends after this time, or the fewest rounds.
  private static final Duration LIMIT = Duration.ofSeconds(1);

  private static final int FEWEST_ROUNDS = 3;

  /// The fewest rows whose answers are compared. Explaining a row takes a peer milliseconds.
  private static final int PREDICTED_ROWS = 512;

  private static final int EXPLAINED_ROWS = 16;

  /// Two engines that make the same calls.
  public static Duel of(Workload workload, Job job, Engine challenger, Engine baseline) {
    return new Duel(workload, new Side(challenger, job), new Side(baseline, job));
  }

  /// Two kinds of Cordwood's own calls.
  public static Duel of(Workload workload, Job challenger, Job baseline) {
    return new Duel(
        workload, new Side(Engine.CORDWOOD, challenger), new Side(Engine.CORDWOOD, baseline));
  }

  public List<Side> sides() {
    return List.of(challenger, baseline);
  }

  /// Why the duel cannot take place, if so.
  public Optional<String> obstacle() {
    Optional<String> model =
        workload.obstacle(workload.features).map(why -> workload.title() + " is left out: " + why);
    return Stream.concat(model.stream(), sides().stream().flatMap(side -> obstacle(side).stream()))
        .findFirst();
  }

  boolean isInOneProcess() {
    return challenger.engine() == baseline.engine();
  }

  /// Compares the two warm workers' answers, and then times them.
  DuelResult run(Worker ours, Worker theirs) throws IOException {
    compareAnswers(ours, theirs);
    Pace pace = pace();
    long deadline = System.nanoTime() + LIMIT.toNanos();
    List<Double> ourNanos = new ArrayList<>();
    List<Double> theirNanos = new ArrayList<>();
    List<Double> ratios = new ArrayList<>();
    List<Double> bytes = new ArrayList<>();
    while (ratios.size() < (System.nanoTime() - deadline < 0 ? pace.rounds : FEWEST_ROUNDS)) {
      Turn ourTurn = ours.time(challenger.job(), pace.turn);
      Turn theirTurn = theirs.time(baseline.job(), pace.turn);
      ourNanos.add(ourTurn.nanosPerCall() / challenger.job().rows());
      theirNanos.add(theirTurn.nanosPerCall() / baseline.job().rows());
      ratios.add(theirNanos.getLast() / ourNanos.getLast());
      bytes.add(ourTurn.bytesPerCall());
    }
    return new DuelResult(
        Forks.median(ourNanos),
        Forks.median(theirNanos),
        Forks.median(ratios),
        Forks.median(bytes));
  }

  private Pace pace() {
    if (isInOneProcess()) {
      return Pace.ONE_PROCESS;
    }
    return baseline.engine().isCordwood() ? Pace.TWO_CORDWOODS : Pace.WITH_PEER;
  }

  /// A time means nothing unless the engine gave the right answers.
  private void compareAnswers(Worker ours, Worker theirs) throws IOException {
    boolean explains = challenger.job().call().explains();
    int rows = Math.max(challenger.job().rows(), explains ? EXPLAINED_ROWS : PREDICTED_ROWS);
    float[] actual = ours.answers(challenger.job(), rows);
    float[] expected = theirs.answers(baseline.job(), rows);
    // Scores keep their bits from release to release; SHAP values only within one.
    boolean isExact = isInOneProcess() || (baseline.engine().isCordwood() && !explains);
    // Sides of different sizes round the rows up differently.
    boolean isOneSize = challenger.job().rows() == baseline.job().rows();
    int count = isOneSize ? Math.max(actual.length, expected.length) : rows;
    String subject =
        "%s beside %s, in %s calls of size %d"
            .formatted(
                challenger.engine().title,
                baseline.engine().title,
                challenger.job().call(),
                challenger.job().rows());
    (isExact ? Agreement.BITS : Agreement.ROUNDING).check(subject, actual, expected, count);
  }

  private Optional<String> obstacle(Side side) {
    Engine engine = side.engine();
    if (!engine.takes(workload, side.job().call())) {
      return Optional.of(
          "%s is left out: %s has no %s call for it"
              .formatted(workload.title(), engine.title, side.job().call()));
    }
    return Launcher.obstacle(engine).map(why -> engine.title + " is left out: " + why);
  }
}
