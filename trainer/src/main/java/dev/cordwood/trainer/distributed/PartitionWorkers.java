package dev.cordwood.trainer.distributed;

import dev.cordwood.trainer.loss.FittedLoss;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A run on one executor: the worker of each partition that it serves, kept between jobs.
///
/// It is broadcast, so each executor has one and drops it when the run ends. What it keeps is only
/// a cache, since the rows and the history give it again to the last bit.
final class PartitionWorkers implements Serializable {
  private static final long serialVersionUID = 1;

  private record Idle(PartitionWorker worker, long fingerprint, long callsMade) {}

  private final FittedLoss loss;
  private final double[] intercepts;
  private final boolean samplesRows;
  private transient @Nullable Map<Integer, Idle> idle;

  PartitionWorkers(FittedLoss loss, double[] intercepts, boolean samplesRows) {
    this.loss = loss;
    this.intercepts = intercepts;
    this.samplesRows = samplesRows;
  }

  <A extends Serializable> PartitionReply<A> answer(
      PartitionRequest<A> request, int partition, Supplier<BinnedPartition> rows) {
    // A task that fails, or is killed, never puts its half-changed worker back.
    Idle found = idle().remove(partition);
    if (found == null || found.callsMade() < request.firstCall()) {
      BinnedPartition binned = rows.get();
      if (binned.isEmpty()) {
        return PartitionReply.ofNoRows();
      }
      if (request.history() == null) {
        return PartitionReply.needingHistory();
      }
      found =
          new Idle(
              new PartitionWorker(binned, loss, intercepts, request.history()),
              binned.fingerprint(samplesRows),
              request.firstCall());
    }
    long made = found.callsMade();
    for (; made < request.firstCall() + request.calls().size(); made++) {
      found.worker().make(request.calls().get((int) (made - request.firstCall())));
    }
    A answer = request.question().askOf(found.worker());
    idle().put(partition, new Idle(found.worker(), found.fingerprint(), made));
    return new PartitionReply<>(false, found.fingerprint(), answer);
  }

  private synchronized Map<Integer, Idle> idle() {
    if (idle == null) {
      idle = new ConcurrentHashMap<>();
    }
    return idle;
  }
}
