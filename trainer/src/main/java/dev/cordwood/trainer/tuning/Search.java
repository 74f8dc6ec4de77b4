package dev.cordwood.trainer.tuning;

import dev.cordwood.kernels.train.Draws;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.boost.EarlyStopping;
import dev.cordwood.trainer.boost.SettingsAccess;
import dev.cordwood.trainer.data.RowUnits.Fold;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import dev.cordwood.trainer.gbdt.TrainingRun;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// A [Tuner]'s work on one data set: given the trials so far, it chooses and runs the next.
final class Search {
  /// Smaller data is divided again, since many trials would fit the luck of one split.
  private static final int WANTED_ROWS = 2000;

  private static final int MAX_REPETITIONS = 3;

  private final Folds data;
  private final SearchSpace space;
  private final List<Fold> folds;
  private final Standings standings;

  Search(Folds data, SearchSpace space, int foldCount) {
    int repetitions =
        data.followTime()
            ? 1
            : Math.min(MAX_REPETITIONS, Math.ceilDiv(WANTED_ROWS, data.rows().rowCount()));
    this.data = data;
    this.space = space;
    // By time, the last fold has the most rows to train on, so it says most about a trial.
    this.folds =
        IntStream.range(0, repetitions)
            .mapToObj(repetition -> data.divide(foldCount, repetition).reversed())
            .flatMap(List::stream)
            .toList();
    this.standings = new Standings(data.metric(), foldCount, folds.getFirst().validation().length);
  }

  Tuning tuning(List<Trial> trials) {
    return new Tuning(space, standings, folds.size(), trials);
  }

  /// For a [Study]. What the user can put right comes before what follows from it.
  Map<String, String> identity() {
    Map<String, String> fields = new LinkedHashMap<>();
    SettingsAccess.of(space.base())
        .describe()
        .forEach((name, value) -> fields.put(name, JsonText.of(value)));
    fields.put(Study.DATA, Long.toHexString(data.rows().checksum()));
    fields.put("the number of folds", "" + standings.foldCount());
    space.ranges().forEach((name, range) -> fields.put("the range of " + name, range.toString()));
    long dealt =
        folds.stream()
            .flatMapToInt(fold -> Arrays.stream(fold.validation()))
            .asLongStream()
            .reduce(0, Draws::bits);
    fields.put(Study.FOLDS, Long.toHexString(dealt));
    return fields;
  }

  /// Empty if the budget ran out on the way, or the ranges hold nothing new.
  Optional<Trial> next(List<Trial> earlier, SearchBudget budget) {
    return propose(earlier).flatMap(settings -> run(settings, earlier, budget));
  }

  private Optional<NamedSettings> propose(List<Trial> earlier) {
    if (earlier.isEmpty()) {
      return Optional.of(space.first());
    }
    // The first trial's settings may be worth another go with their best number of rounds.
    Set<NamedSettings> tried =
        earlier.stream()
            .skip(space.followsCurves() ? 1 : 0)
            .map(trial -> space.sampledPart(trial.settings()))
            .collect(Collectors.toSet());
    long seed = SettingsAccess.of(space.base()).sampling().seed();
    return new ParzenSampler(space.dimensions(), seed)
        .propose(
            standings.ranked(earlier).stream()
                .map(trial -> space.pointOf(trial.settings()))
                .toList())
        .map(space::settingsAt)
        .filter(settings -> !tried.contains(settings))
        .findFirst();
  }

  private Optional<Trial> run(NamedSettings settings, List<Trial> earlier, SearchBudget budget) {
    Scoring scoring =
        space.followsCurves()
            ? new ByCurves(settings, earlier.isEmpty())
            : new ByPredictions(settings, earlier.isEmpty());
    for (int done = 1; ; done++) {
      try {
        if (!scoring.add(folds.get(done - 1), budget)) {
          return Optional.empty();
        }
      } catch (DataException fault) {
        throw Folds.inFold(standings.foldCount() - (done - 1) % standings.foldCount(), fault);
      }
      boolean last = done == folds.size();
      if (last || standings.drops(scoring.scores(), earlier)) {
        return Optional.of(
            new Trial(earlier.size() + 1, scoring.settings(), scoring.scores(), !last));
      }
    }
  }

  /// One trial in progress.
  private interface Scoring {
    /// Trains and measures a fold, and returns whether the budget let it end.
    boolean add(Fold fold, SearchBudget budget);

    List<Double> scores();

    NamedSettings settings();
  }

  /// Measures each fold's finished model, as a [CrossValidator] does.
  private final class ByPredictions implements Scoring {
    private final NamedSettings settings;
    private final List<Double> scores = new ArrayList<>();

    /// If the defaults have no score, the fault lies with the fold.
    private final boolean needsScores;

    ByPredictions(NamedSettings settings, boolean needsScores) {
      this.settings = settings;
      this.needsScores = needsScores;
    }

    @Override
    public boolean add(Fold fold, SearchBudget budget) {
      // A trial that diverges shows it in its score.
      Optional<Double> score =
          data.predict(space.trainerWith(settings), fold, budget, unused -> {})
              .map(outcome -> outcome.measure(standings.metric()));
      if (needsScores) {
        score.ifPresent(value -> EarlyStopping.requireMeasurable(standings.metric(), value));
      }
      score.ifPresent(scores::add);
      return score.isPresent();
    }

    @Override
    public List<Double> scores() {
      return scores;
    }

    @Override
    public NamedSettings settings() {
      return settings;
    }
  }

  /// Measures each fold after every round, and so finds the number of rounds too.
  private final class ByCurves implements Scoring {
    private final NamedSettings settings;
    private final GbdtTrainer trainer;
    private final RoundSearch rounds;

    ByCurves(NamedSettings settings, boolean keepsRounds) {
      int most = keepsRounds ? SettingsAccess.of(space.base()).rounds() : SearchSpace.MAX_ROUNDS;
      this.settings = settings;
      this.trainer = space.trainerWith(settings.with(Setting.ROUNDS, most));
      this.rounds =
          new RoundSearch(
              keepsRounds ? most : 1,
              most,
              SettingsAccess.of(trainer).learningRate(),
              standings::cost);
    }

    @Override
    public boolean add(Fold fold, SearchBudget budget) {
      rounds.startFold();
      try (TrainingRun run =
          data.newRun(trainer, fold)
              .validateOn(fold.validation())
              .onRound(round -> rounds.add(round.validation().orElseThrow()))
              .start()) {
        while (!rounds.isFoldDone() && budget.getAsBoolean()) {
          run.step();
        }
      }
      return rounds.isFoldDone();
    }

    @Override
    public List<Double> scores() {
      return rounds.scores();
    }

    @Override
    public NamedSettings settings() {
      return settings.with(Setting.ROUNDS, rounds.bestRounds());
    }
  }
}
