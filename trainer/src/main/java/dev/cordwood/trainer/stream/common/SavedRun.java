package dev.cordwood.trainer.stream.common;

import dev.cordwood.trainer.drift.Adwin;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import java.util.List;

/// The stored form of a [dev.cordwood.trainer.stream.TestThenTrain] run.
///
/// @param metrics the stored form of each running metric
/// @param learner the stored form of the learner
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SavedRun(
    long rowCount, List<byte[]> metrics, RunHistory history, ErrorMonitor errors, byte[] learner) {
  private static final StateFormat FORMAT = new StateFormat("test-then-train", 1);

  public static SavedRun fromBytes(byte[] saved) {
    return FORMAT.read(saved, SavedRun::read);
  }

  public byte[] toBytes() {
    return FORMAT.write(
        out -> {
          out.writeLong(rowCount);
          out.writeList(metrics, out::writeBytes);
          history.write(out);
          errors.write(out);
          out.writeBytes(learner);
        });
  }

  private static SavedRun read(StateReader in) {
    long rowCount = in.readLong();
    List<byte[]> metrics = in.readList(in::readBytes);
    RunHistory history = RunHistory.read(in);
    ErrorMonitor errors = new ErrorMonitor(new Adwin());
    errors.read(in);
    return new SavedRun(rowCount, metrics, history, errors, in.readBytes());
  }
}
