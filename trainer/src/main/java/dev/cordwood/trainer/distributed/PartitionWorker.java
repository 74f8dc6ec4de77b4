package dev.cordwood.trainer.distributed;

import static java.util.Objects.requireNonNull;

import dev.cordwood.engine.model.Link;
import dev.cordwood.kernels.layout.Precision;
import dev.cordwood.kernels.train.BinMatrix;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.Observations;
import dev.cordwood.trainer.data.Predictions;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.metric.Metric;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// One partition's part in a run: the CPU back end over its training rows, and the margins of its
/// validation rows.
final class PartitionWorker {
  private final BinnedPartition rows;
  private final FittedLoss loss;
  private final double[] intercepts;
  private final @Nullable TrainingBackend backend;
  private final @Nullable BinnedScorer validationScorer;
  private final float[] validationMargins;
  private float[] extremes = new float[0];

  /// Starts after the trees of `history`.
  PartitionWorker(
      BinnedPartition rows, FittedLoss loss, double[] intercepts, List<BinTree> history) {
    this.rows = rows;
    this.loss = loss;
    this.intercepts = intercepts;
    // A task has one core. A team of one has no threads, so it needs no closing.
    ThreadTeam alone = new ThreadTeam(1);
    this.backend = rows.training().isEmpty() ? null : open(history, alone);
    this.validationMargins = marginsAtStart(rows.validation());
    this.validationScorer =
        rows.validation().isEmpty() ? null : new BinnedScorer(rows.validation().matrix(), alone);
    history.forEach(this::addToValidation);
  }

  void make(BackendCall call) {
    if (call instanceof BackendCall.FinishTree finish) {
      addToValidation(finish.tree());
    }
    if (backend == null) {
      return;
    }
    switch (call) {
      case BackendCall.BeginRound round -> extremes = backend.beginRound(round.sample());
      case BackendCall.BeginTree tree ->
          backend.beginTree(tree.output(), tree.scale(), tree.features());
      case BackendCall.Split split -> backend.split(split.node(), split.test(), split.left());
      case BackendCall.FinishTree finish -> backend.finishTree(finish.tree());
    }
  }

  /// Whether it has training rows, which every question needs but [#validate].
  boolean trains() {
    return backend != null;
  }

  float[] extremes() {
    return extremes.clone();
  }

  long[] histogram(int node) {
    long[] sums = new long[Histograms.length(rows.training().matrix().layout(), 1)];
    requireNonNull(backend).histogram(node, sums);
    return sums;
  }

  /// The pass's sums, with a set of values for each node of the tree.
  long[] residualDigits(BinTree tree, RadixQuantiles.Pass pass) {
    BinMatrix matrix = rows.training().matrix();
    Labels labels = rows.training().labels();
    float[] margins = requireNonNull(backend).margins();
    long[] sums = pass.newSums();
    for (int row = 0; row < labels.rowCount(); row++) {
      int at = row * intercepts.length + tree.output();
      pass.add(
          sums, tree.leaf(matrix, row), labels.targets()[at] - margins[at], labels.weight(row));
    }
    return sums;
  }

  Question.LossSums losses() {
    Labels labels = rows.training().labels();
    // A query weighs as much as its first row.
    IntStream observed =
        loss.ranks()
            ? Arrays.stream(labels.groupStarts()).filter(row -> row < labels.rowCount())
            : IntStream.range(0, labels.rowCount());
    double weight = observed.mapToDouble(labels::weight).sum();
    Divergence meter = new Divergence(loss);
    return weight == 0
        ? new Question.LossSums(0, 0, 0)
        : new Question.LossSums(
            weight * meter.measure(marginsAtStart(rows.training()), labels),
            weight * meter.measure(requireNonNull(backend).margins(), labels),
            weight);
  }

  /// Null without validation rows.
  <S extends Serializable> @Nullable S validate(Metric<S> metric) {
    if (validationScorer == null) {
      return null;
    }
    Link link = loss.objective(List.of()).link();
    float[] predictions =
        Predictions.of(validationMargins, intercepts.length, 1, link, Precision.FLOAT32);
    S state = metric.create();
    new Observations(predictions, rows.validation().labels()).accumulate(metric, state);
    return state;
  }

  private TrainingBackend open(List<BinTree> history, ThreadTeam team) {
    PartitionRows training = rows.training();
    float[] margins = marginsAtStart(training);
    if (!history.isEmpty()) {
      BinnedScorer scorer = new BinnedScorer(training.matrix(), team);
      history.forEach(tree -> scorer.add(tree, margins));
    }
    return new CpuTraining(team)
        .open(training.forTraining(), loss.gradients(training.labels(), team), margins);
  }

  private void addToValidation(BinTree tree) {
    if (validationScorer != null) {
      validationScorer.add(tree, validationMargins);
    }
  }

  private float[] marginsAtStart(PartitionRows some) {
    float[] margins = new float[some.labels().rowCount() * intercepts.length];
    for (int i = 0; i < margins.length; i++) {
      margins[i] = (float) intercepts[i % intercepts.length];
    }
    return margins;
  }
}
