package dev.cordwood.engine.scoring;

import dev.cordwood.engine.counters.CounterProgram;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.model.Interval;
import dev.cordwood.engine.model.MissingMarker;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Spread;
import dev.cordwood.engine.model.Stages;
import dev.cordwood.kernels.Executor;
import dev.cordwood.kernels.layout.Section;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a [Workspace] is told of a scorer: its model, its output, and one place to score, which is
/// the CPU or a device. All threads share it.
public final class ScoringPlan {
  private final ScoringSpec spec;
  final Model model;
  final OutputRule rule;
  final Executor executor;

  /// The rows that one thread takes at a time.
  public final int blockRows;

  final int featureCount;
  final @Nullable CounterProgram counters;

  /// Whether a margin is the sum of its leaves, rather than the smallest or largest.
  final boolean adds;

  /// Null when only NaN is missing.
  final @Nullable MissingMarker marker;

  /// Whether a row's offset stands for the base margin, rather than being added to it.
  final boolean offsetsReplaceBase;

  // Null unless a pipeline has work to do there.
  final @Nullable StagePlan beforeTrees;
  final @Nullable StagePlan afterTrees;

  /// Whether a pipeline's checks may throw, rather than only give NaN.
  final boolean refusesRows;

  private volatile int @Nullable [] usedColumns;

  public ScoringPlan(ScoringSpec spec, Executor executor, int blockRows) {
    this(spec, executor, blockRows, true);
  }

  private ScoringPlan(ScoringSpec spec, Executor executor, int blockRows, boolean refusesRows) {
    this.spec = spec;
    this.model = spec.model();
    this.rule = spec.rule();
    this.executor = executor;
    this.blockRows = blockRows;
    this.featureCount = model.metadata().features().count();
    this.counters = spec.counters().program();
    this.adds = model.metadata().objective().aggregate().adds();
    this.marker =
        model.metadata().features().hasMarker() ? new MissingMarker(model.metadata()) : null;
    this.offsetsReplaceBase = model.metadata().offsetsReplaceBase();
    List<Expression> before = model.metadata().stages().beforeTrees();
    this.beforeTrees = before.isEmpty() ? null : new StagePlan(before);
    this.afterTrees = rule.afterTrees.isEmpty() ? null : new StagePlan(rule.afterTrees);
    this.refusesRows = refusesRows;
  }

  /// The same plan for made-up rows, which no check refuses.
  public ScoringPlan withoutRefusals() {
    return new ScoringPlan(spec, executor, blockRows, false);
  }

  /// The columns of a row that the forest reads, ascending. They are found on first use, as only
  /// sparse input needs them.
  int[] usedColumns() {
    int[] columns = usedColumns;
    if (columns == null) {
      Stages stages = model.metadata().stages();
      BitSet used = Stages.columnsOf(stages.beforeTrees());
      used.or(Stages.columnsOf(stages.afterTrees()));
      model
          .metadata()
          .interval()
          .flatMap(Interval::spread)
          .map(Spread::columns)
          .ifPresent(used::or);
      for (int feature = 0; feature < model.packed().count(Section.FEATURE_COLUMNS); feature++) {
        int column = model.packed().inputColumn(feature);
        // The sources of a derived value are among the stages' columns already.
        if (column < featureCount || counters != null) {
          model.sources(column).forEach(used::set);
        }
      }
      columns = used.stream().toArray();
      usedColumns = columns;
    }
    return columns;
  }
}
