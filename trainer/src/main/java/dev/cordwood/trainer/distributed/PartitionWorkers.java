package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.BinnedScorer;
import dev.cordwood.kernels.train.cpu.CpuTraining;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.boost.Divergence;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.loss.FittedLoss;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A run on one executor: the CPU back end of each partition that it serves, kept between jobs.
///
/// It is broadcast, so each executor has one and drops it when the run ends. What it keeps is only
/// a cache, since the rows and the history give it again to the last bit.
final class PartitionWorkers implements Serializable {
  private static final long serialVersionUID = 1;

  private final FittedLoss loss;
  private final double[] startingMargins;
  private final boolean samplesRows;
  private transient @Nullable Map<Integer, Worker> idle;

  PartitionWorkers(FittedLoss loss, double[] startingMargins, boolean samplesRows) {
    this.loss = loss;
    this.startingMargins = startingMargins;
    this.samplesRows = samplesRows;
  }

  PartitionReply answer(PartitionRequest request, int partition, Supplier<BinnedPartition> rows) {
    // A task that fails, or is killed, never puts its half-changed worker back.
    Worker worker = idle().remove(partition);
    if (worker == null || worker.callsMade < request.firstCall()) {
      BinnedPartition binned = rows.get();
      if (binned.rows().count() == 0) {
        return PartitionReply.NO_ROWS;
      }
      if (request.history() == null) {
        return PartitionReply.BEHIND;
      }
      worker = new Worker(binned, request.history(), request.firstCall());
    }
    PartitionReply reply = worker.answer(request);
    idle().put(partition, worker);
    return reply;
  }

  private synchronized Map<Integer, Worker> idle() {
    if (idle == null) {
      idle = new ConcurrentHashMap<>();
    }
    return idle;
  }

  private final class Worker {
    private final TrainingRows rows;
    private final TrainingBackend backend;
    private final int histogramLength;
    private final long fingerprint;
    private float[] extremes = new float[0];
    long callsMade;

    Worker(BinnedPartition part, List<BinTree> history, long callsMade) {
      this.rows = part.rows();
      // A task has one core. A team of one has no threads, so it needs no closing.
      ThreadTeam alone = new ThreadTeam(1);
      float[] margins = marginsAtStart();
      if (!history.isEmpty()) {
        BinnedScorer scorer = new BinnedScorer(rows.bins(), alone);
        history.forEach(tree -> scorer.add(tree, margins));
      }
      this.backend = new CpuTraining(alone).open(rows, loss.formula(), margins);
      this.histogramLength = Histograms.length(rows.bins().layout(), 1);
      // A row's place decides whether it is drawn.
      this.fingerprint = part.fingerprint(samplesRows);
      this.callsMade = callsMade;
    }

    PartitionReply answer(PartitionRequest request) {
      for (; callsMade < request.firstCall() + request.calls().size(); callsMade++) {
        make(request.calls().get((int) (callsMade - request.firstCall())));
      }
      long[][] histograms = new long[request.nodes().size()][histogramLength];
      for (int i = 0; i < histograms.length; i++) {
        backend.histogram(request.nodes().get(i), histograms[i]);
      }
      return new PartitionReply(
          false,
          fingerprint,
          extremes.clone(),
          histograms,
          request.measures() ? losses() : PartitionReply.LossSums.NONE);
    }

    private float[] marginsAtStart() {
      float[] margins = new float[rows.count() * startingMargins.length];
      for (int i = 0; i < margins.length; i++) {
        margins[i] = (float) startingMargins[i % startingMargins.length];
      }
      return margins;
    }

    private PartitionReply.LossSums losses() {
      Labels labels =
          new Labels(rows.count(), rows.targets(), rows.weights(), new int[0], new int[0]);
      double weight = IntStream.range(0, rows.count()).mapToDouble(rows::weight).sum();
      Divergence meter = new Divergence(loss);
      return weight == 0
          ? PartitionReply.LossSums.NONE
          : new PartitionReply.LossSums(
              weight * meter.measure(marginsAtStart(), labels),
              weight * meter.measure(backend.margins(), labels),
              weight);
    }

    private void make(BackendCall call) {
      switch (call) {
        case BackendCall.BeginRound round -> extremes = backend.beginRound(round.sample());
        case BackendCall.BeginTree tree ->
            backend.beginTree(tree.output(), tree.scale(), tree.features());
        case BackendCall.Split split -> backend.split(split.node(), split.test(), split.left());
        case BackendCall.FinishTree finish -> backend.finishTree(finish.tree());
      }
    }
  }
}
