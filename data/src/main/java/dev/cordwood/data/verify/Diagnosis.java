package dev.cordwood.data.verify;

import dev.cordwood.data.Verification.Cause;
import dev.cordwood.engine.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds why rows differ, by scoring them again under each [Hypothesis].
///
/// One passes if it gives the expected values of a good share of the rows that it touches, and
/// spoils next to none of those that agree. Among thousands of hypotheses some fit a row by chance,
/// and these two rules turn them away. The best is adopted, and the search goes on with the rows
/// that remain, so several causes can be found.
final class Diagnosis {
  private static final int MAX_CAUSES = 6;

  /// A hypothesis is first tried on this many rows, and most get no further.
  private static final int PROBE_ROWS = 8;

  private static final int MAX_TOUCHED_PER_EXPLAINED = 4;
  private static final int MIN_EXPLAINED_PER_SPOILT = 20;

  /// A label has so few values that any change may hit the expected one.
  private static final int MIN_EXPLAINED_LABELS = 5;

  private record Finding(List<Hypothesis> steps, List<SampledRow> explained) {}

  private final Subject subject;
  private final Rescorer rescorer;
  private final List<SampledRow> unexplained;
  private final List<SampledRow> agreeing;
  private final Map<Long, Cause> causeByRow = new HashMap<>();
  private Scenario scenario;

  Diagnosis(Subject subject, List<SampledRow> differing, List<SampledRow> agreeing) {
    this.subject = subject;
    this.rescorer = subject.rescorer();
    this.unexplained = new ArrayList<>(differing);
    this.agreeing = new ArrayList<>(agreeing);
    this.scenario = Scenario.of(rescorer.asked.output());
  }

  List<Cause> findCauses() {
    List<Cause> causes = new ArrayList<>();
    while (!unexplained.isEmpty() && causes.size() < MAX_CAUSES) {
      Optional<Finding> found =
          best(List.of(), Diagnosis::hypotheses)
              .or(this::bestPair)
              .or(() -> best(List.of(), RoundedInputs::propose));
      if (found.isEmpty()) {
        break;
      }
      causes.add(adopt(found.get()));
    }
    return causes;
  }

  Optional<Cause> causeOf(SampledRow row) {
    return Optional.ofNullable(causeByRow.get(row.number));
  }

  /// In the order in which they win ties: the plainest first.
  private static Stream<Hypothesis> hypotheses(Evidence evidence) {
    return Stream.<Function<Evidence, Stream<Hypothesis>>>of(
            OtherSettings::outputs,
            OtherResults::rounded,
            OtherResults::classOrders,
            OtherSettings::rounds,
            OtherResults::offsets,
            OtherLabels::propose,
            FilledLabels::propose,
            MissingMarkers::propose,
            RoundedInputs::throughFloat32,
            OtherColumnOrders::propose)
        .flatMap(family -> family.apply(evidence));
  }

  /// Two causes that both touch every row hide each other, so the commonest are tried as a first.
  private Optional<Finding> bestPair() {
    Evidence evidence = evidence(scenario);
    return Stream.of(
            OtherSettings.outputs(evidence),
            OtherResults.classOrders(evidence).limit(1),
            OtherSettings.allRounds(evidence))
        .flatMap(Function.identity())
        .filter(first -> !rescorer.score(first.scenario(), probe()).isEmpty())
        .flatMap(first -> best(List.of(first), Diagnosis::hypotheses).stream())
        .filter(pair -> 2 * pair.explained().size() > unexplained.size())
        .findFirst();
  }

  private Optional<Finding> best(
      List<Hypothesis> earlier, Function<Evidence, Stream<Hypothesis>> source) {
    Scenario base = earlier.isEmpty() ? scenario : earlier.getLast().scenario();
    List<SampledRow> probe = probe();
    List<double[]> before = rescorer.score(scenario, unexplained);
    Optional<Finding> best = Optional.empty();
    int most = 0;
    for (Hypothesis next : source.apply(evidence(base)).toList()) {
      if (most == unexplained.size()) {
        break;
      }
      if (!agreeingIn(next.scenario(), probe).isEmpty()) {
        List<SampledRow> explained = agreeingIn(next.scenario(), unexplained);
        if (explained.size() > most && isConvincing(next.scenario(), explained.size(), before)) {
          most = explained.size();
          List<Hypothesis> steps = Stream.concat(earlier.stream(), Stream.of(next)).toList();
          best = Optional.of(new Finding(steps, explained));
        }
      }
    }
    return best;
  }

  private boolean isConvincing(Scenario tried, int explained, List<double[]> before) {
    if (tried.output() == Output.LABEL && explained < MIN_EXPLAINED_LABELS) {
      return false;
    }
    List<double[]> after = rescorer.score(tried, unexplained);
    long changed =
        IntStream.range(0, Math.min(before.size(), after.size()))
            .filter(row -> !Arrays.equals(before.get(row), after.get(row)))
            .count();
    // Rounding changes no result, and concerns every row.
    long touched = changed == 0 ? unexplained.size() : changed;
    int spoilt = agreeing.size() - agreeingIn(tried, agreeing).size();
    return touched <= (long) MAX_TOUCHED_PER_EXPLAINED * explained
        && spoilt * MIN_EXPLAINED_PER_SPOILT <= explained;
  }

  private Cause adopt(Finding finding) {
    Hypothesis last = finding.steps().getLast();
    Cause cause =
        new Cause(
            last.kind(),
            String.join(" Also: ", finding.steps().stream().map(Hypothesis::description).toList()),
            finding.explained().size());
    finding.explained().forEach(row -> causeByRow.put(row.number, cause));
    scenario = last.scenario();
    unexplained.removeAll(finding.explained());
    agreeing.retainAll(agreeingIn(scenario, agreeing));
    agreeing.addAll(finding.explained());
    return cause;
  }

  private List<SampledRow> agreeingIn(Scenario tried, List<SampledRow> rows) {
    List<double[]> results = rows.isEmpty() ? List.of() : rescorer.score(tried, rows);
    return IntStream.range(0, results.size())
        .filter(row -> rescorer.agrees(tried, rows.get(row), results.get(row)))
        .mapToObj(rows::get)
        .toList();
  }

  /// Spread over the table.
  private List<SampledRow> probe() {
    int count = Math.min(PROBE_ROWS, unexplained.size());
    return IntStream.range(0, count)
        .mapToObj(each -> unexplained.get(each * unexplained.size() / count))
        .toList();
  }

  private Evidence evidence(Scenario base) {
    List<SampledRow> all = Stream.concat(unexplained.stream(), agreeing.stream()).toList();
    return new Evidence(subject, base, List.copyOf(unexplained), all);
  }
}
