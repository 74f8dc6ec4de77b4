package dev.cordwood.data.stream;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.metric.Metric;
import dev.cordwood.trainer.metric.RunningMetric;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.stream.common.SavedRun;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;

/// All that `cordwood stream` needs to go on from where it was.
///
/// @param columns the options that named the target and the weight
/// @param skipped the bad rows so far
/// @param run the [dev.cordwood.trainer.stream.TestThenTrain] run, with its learner
/// @param predictions how far its file of predictions had come, if it had one
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record StreamCheckpoint(
    String learner,
    String columns,
    StreamLayout layout,
    StreamPosition position,
    long skipped,
    byte[] run,
    PredictionFile.Mark predictions) {
  static final StateFormat FORMAT = new StateFormat("stream-checkpoint", 2);

  public static StreamCheckpoint fromBytes(byte[] saved) {
    return FORMAT.read(
        saved,
        in ->
            new StreamCheckpoint(
                in.readString(),
                in.readString(),
                StreamLayout.read(in),
                new StreamPosition(in.readLong(), in.readLong(), in.readLong()),
                in.readLong(),
                in.readBytes(),
                in.version() < 2
                    ? PredictionFile.Mark.NONE
                    : new PredictionFile.Mark(in.readLong(), in.readInt())));
  }

  /// The metric whose curve the run holds, if it is one of these.
  public Optional<Metric<?>> curveMetricAmong(Collection<Metric<?>> metrics, int window) {
    byte[] first = SavedRun.fromBytes(run).metrics().getFirst();
    return metrics.stream().filter(metric -> isOf(first, metric, window)).findFirst();
  }

  public void save(Path file) {
    boolean hasPredictions = predictions.bytes() > 0;
    StateFormat.writeFile(
        file,
        FORMAT.write(
            hasPredictions ? 2 : 1,
            out -> {
              out.writeString(learner);
              out.writeString(columns);
              layout.write(out);
              out.writeLong(position.rows());
              out.writeLong(position.headDigest());
              out.writeLong(position.digest());
              out.writeLong(skipped);
              out.writeBytes(run);
              if (hasPredictions) {
                out.writeLong(predictions.bytes());
                out.writeInt(predictions.tailChecksum());
              }
            }));
  }

  private static boolean isOf(byte[] saved, Metric<?> metric, int window) {
    try {
      new RunningMetric<>(metric, window).restore(saved);
      return true;
    } catch (DataException another) {
      return false;
    }
  }
}
