package dev.cordwood.server.metrics;

import static java.util.Objects.requireNonNull;

import dev.cordwood.server.limits.ReplyStatus;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/// The counters of one model. Any thread may add to them, without a lock.
public final class ModelMetrics {
  /// The upper bounds of the latency histogram's buckets.
  static final long[] BUCKET_MICROS = {
    25,
    50,
    100,
    250,
    500,
    1_000,
    2_500,
    5_000,
    10_000,
    25_000,
    100_000,
    250_000,
    1_000_000,
    10_000_000
  };

  final Map<ReplyStatus, LongAdder> requests = new EnumMap<>(ReplyStatus.class);

  /// Not cumulative, and with a last one for all that is slower.
  final LongAdder[] buckets =
      Stream.generate(LongAdder::new).limit(BUCKET_MICROS.length + 1L).toArray(LongAdder[]::new);

  final LongAdder nanos = new LongAdder();
  final LongAdder rows = new LongAdder();
  final LongAdder values = new LongAdder();
  final LongAdder missingValues = new LongAdder();
  final LongAdder labels = new LongAdder();
  final LongAdder unseenLabels = new LongAdder();

  public ModelMetrics() {
    for (ReplyStatus status : ReplyStatus.values()) {
      requests.put(status, new LongAdder());
    }
  }

  public void countRequest(ReplyStatus status, long elapsedNanos) {
    requireNonNull(requests.get(status)).increment();
    int bucket = 0;
    while (bucket < BUCKET_MICROS.length && elapsedNanos > BUCKET_MICROS[bucket] * 1000) {
      bucket++;
    }
    buckets[bucket].increment();
    nanos.add(elapsedNanos);
  }

  public void countInput(
      long rowCount, long valueCount, long missing, long labelCount, long unseen) {
    rows.add(rowCount);
    values.add(valueCount);
    if (missing != 0) {
      missingValues.add(missing);
    }
    if (labelCount != 0) {
      labels.add(labelCount);
      unseenLabels.add(unseen);
    }
  }
}
