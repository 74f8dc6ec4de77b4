package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTree;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/// The calls that the partitions' back ends must repeat. They wait here until an answer is needed,
/// and then go out in one job. The finished trees are kept for a partition that has to start
/// afresh.
final class CallLog {
  private final DistributedTraining.Partitions<BinnedPartition> partitions;
  private final DistributedTraining.Shared<PartitionWorkers> workers;

  /// The trees of earlier rounds.
  private final List<BinTree> history = new ArrayList<>();

  /// The calls since the start of the last round that the partitions were told of.
  private final List<BackendCall> calls = new ArrayList<>();

  private long callsInHistory;
  private int callsSent;
  private OptionalLong fingerprint = OptionalLong.empty();

  CallLog(DistributedTraining.Partitions<BinnedPartition> partitions, PartitionWorkers workers) {
    this.partitions = partitions;
    this.workers = partitions.broadcast(workers);
  }

  void queue(BackendCall call) {
    calls.add(call);
  }

  /// Makes the queued calls, and sums the nodes' histograms.
  PartitionReply ask(List<Integer> nodes) {
    return ask(nodes, false);
  }

  /// Makes the queued calls, and measures the training loss.
  PartitionReply.LossSums losses() {
    return ask(List.of(), true).losses();
  }

  private PartitionReply ask(List<Integer> nodes, boolean measures) {
    PartitionRequest news =
        new PartitionRequest(
            callsInHistory + callsSent,
            List.copyOf(calls.subList(callsSent, calls.size())),
            nodes,
            measures,
            null);
    if (calls.getLast() instanceof BackendCall.BeginRound) {
      archiveAllButTheLastCall();
    }
    callsSent = calls.size();
    PartitionReply reply = fingerprint.isPresent() ? run(news) : PartitionReply.BEHIND;
    if (reply.behind()) {
      reply =
          run(
              new PartitionRequest(
                  callsInHistory, List.copyOf(calls), nodes, measures, List.copyOf(history)));
    }
    if (reply.fingerprint() != fingerprint.orElse(reply.fingerprint())) {
      throw BinnedPartition.changed();
    }
    fingerprint = OptionalLong.of(reply.fingerprint());
    return reply;
  }

  private void archiveAllButTheLastCall() {
    List<BackendCall> finished = calls.subList(0, calls.size() - 1);
    for (BackendCall call : finished) {
      if (call instanceof BackendCall.FinishTree finish) {
        history.add(finish.tree());
      }
    }
    callsInHistory += finished.size();
    finished.clear();
  }

  private PartitionReply run(PartitionRequest request) {
    // The task must not capture this log.
    DistributedTraining.Shared<PartitionWorkers> shared = workers;
    return partitions.reduce(
        (partition, rows) -> shared.get().answer(request, partition, rows), PartitionReply::merge);
  }
}
