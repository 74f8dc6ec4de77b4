package dev.cordwood.learners.reptile;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.cordwood.learners.fitting.Examples;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.support.Checks;
import dev.cordwood.trainer.support.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// Trains the start of a small neural network on rows from many related tasks. A trainer is
/// immutable settings: on one machine, the same data always gives it the same network.
///
/// ```java
/// ReptileNetwork start = ReptileTrainer.builder().build().train(rows, taskOfEachRow);
/// ReptileNetwork adapted = start.adapt(fewRowsOfANewTask);
/// ```
public final class ReptileTrainer {
  /// In scaled units, where always predicting the mean has a loss of a half.
  private static final double DIVERGED_LOSS = 1e3;

  private final Reptile reptile;
  private final int[] hiddenUnits;
  private final int batchRows;

  private ReptileTrainer(Builder builder) {
    this.reptile = builder.reptile;
    this.hiddenUnits = builder.hiddenUnits;
    this.batchRows = builder.batchRows;
  }

  /// Starts from the defaults, which each of the builder's methods names.
  public static Builder builder() {
    return new Builder();
  }

  /// Learns a start. `tasks` has each row's task, by any numbers, and all tasks are drawn equally
  /// often. The targets are classes if the data's schema names classes, and otherwise values.
  ///
  /// @throws DataException if a value is missing, infinite or categorical, the target is constant,
  ///   or the steps diverge
  public ReptileNetwork train(Dataset data, int[] tasks) {
    if (tasks.length != data.rowCount()) {
      throw new DataException(
          "there are " + tasks.length + " task numbers for " + data.rowCount() + " rows");
    }
    Examples examples = Examples.of(data);
    NetworkFrame frame = NetworkFrame.of(examples, hiddenUnits);
    NetworkRows rows = new NetworkRows(frame, examples);
    List<int[]> members = rowsByTask(examples, tasks);
    double[] parameters =
        reptile.train(
            Layers.draw(frame.sizes, new SplittableRandom(reptile.seed).split()),
            random -> rows.batches(members.get(random.nextInt(members.size())), batchRows, random));
    if (rows.loss(parameters) > DIVERGED_LOSS) {
      throw new DataException("training diverged; lower the inner rate");
    }
    return new ReptileNetwork(frame, parameters, reptile.innerSteps, reptile.innerRate);
  }

  /// The settings, as a JSON object.
  @Override
  public String toString() {
    Map<String, Object> fields = reptile.describe();
    fields.put("hiddenUnits", IntStream.of(hiddenUnits).boxed().toList());
    fields.put("batchRows", batchRows);
    return JsonText.of(fields);
  }

  private static List<int[]> rowsByTask(Examples examples, int[] tasks) {
    return IntStream.range(0, examples.rowCount())
        .boxed()
        .collect(groupingBy(row -> tasks[examples.sourceRows()[row]], LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(rows -> rows.stream().mapToInt(Integer::intValue).toArray())
        .toList();
  }

  /// The settings of a [ReptileTrainer]. A value out of range throws [IllegalArgumentException] at
  /// once.
  public static final class Builder {
    private Reptile reptile = Reptile.builder().build();
    private int[] hiddenUnits = {32, 32};
    private int batchRows = 10;

    private Builder() {}

    /// The rounds, steps, rates and seed. Default: those of [Reptile#builder].
    public Builder reptile(Reptile reptile) {
      this.reptile = reptile;
      return this;
    }

    /// The units in each of up to 8 hidden layers. With none, the model is linear. Default: 32 and
    /// 32.
    public Builder hiddenUnits(int... hiddenUnits) {
      this.hiddenUnits = NetworkFrame.checkUnits(hiddenUnits);
      return this;
    }

    /// The rows of a task that each inner step draws. Default: 10.
    public Builder batchRows(int batchRows) {
      this.batchRows = Checks.atLeast("the number of rows in a batch", batchRows, 1);
      return this;
    }

    /// A trainer with the settings so far.
    public ReptileTrainer build() {
      return new ReptileTrainer(this);
    }
  }
}
