package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTree;
import java.io.Serializable;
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

  /// Makes the queued calls, and then merges the partitions' answers.
  <A extends Serializable> A ask(Question<A> question) {
    PartitionRequest<A> news =
        new PartitionRequest<>(
            callsInHistory + callsSent,
            List.copyOf(calls.subList(callsSent, calls.size())),
            question,
            null);
    if (!calls.isEmpty() && calls.getLast() instanceof BackendCall.BeginRound) {
      archiveAllButTheLastCall();
    }
    callsSent = calls.size();
    PartitionReply<A> reply = fingerprint.isPresent() ? run(news) : PartitionReply.needingHistory();
    if (reply.behind()) {
      reply =
          run(
              new PartitionRequest<>(
                  callsInHistory, List.copyOf(calls), question, List.copyOf(history)));
    }
    A answer = reply.answer();
    if (answer == null || reply.fingerprint() != fingerprint.orElse(reply.fingerprint())) {
      throw PartitionRows.changed();
    }
    fingerprint = OptionalLong.of(reply.fingerprint());
    return answer;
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

  private <A extends Serializable> PartitionReply<A> run(PartitionRequest<A> request) {
    // The task must not capture this log.
    DistributedTraining.Shared<PartitionWorkers> shared = workers;
    return partitions.reduce(
        (partition, rows) -> shared.get().answer(request, partition, rows),
        (first, second) -> first.merge(second, request.question()));
  }
}
