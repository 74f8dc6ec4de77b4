package dev.cordwood.data.stream;

import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;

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
}
