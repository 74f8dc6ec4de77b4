package dev.cordwood.trainer.tuning;

import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.state.StateFormat;
import dev.cordwood.trainer.state.StateReader;
import dev.cordwood.trainer.state.StateWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// A search's checkpoint.
///
/// @param identity all that decides the trials, by names for a message: another search must not go
///   on from these
/// @param spent the time that the trials took
record Study(Map<String, String> identity, List<Trial> trials, Duration spent) {
  static final String DATA = "data";
  static final String FOLDS = "division";

  private static final StateFormat FORMAT = new StateFormat("tuning-study", 1);

  static Study empty(Map<String, String> identity) {
    return new Study(identity, List.of(), Duration.ZERO);
  }

  /// Reads the study that has an identity.
  ///
  /// @throws DataException if the file is damaged, or another search's
  static Study read(Path file, Map<String, String> identity) {
    return StateFormat.readFile(
        file, stored -> FORMAT.read(stored, Study::readFields).requireOf(identity));
  }

  void write(Path file) {
    StateFormat.writeFile(file, FORMAT.write(this::writeFields));
  }

  private void writeFields(StateWriter out) {
    out.writeList(
        identity.entrySet(),
        field -> {
          out.writeString(field.getKey());
          out.writeString(field.getValue());
        });
    out.writeLong(spent.toMillis());
    out.writeList(
        trials,
        trial -> {
          out.writeString(trial.settings().toString());
          out.writeDoubles(trial.foldScores().stream().mapToDouble(score -> score).toArray());
          out.writeBoolean(trial.pruned());
        });
  }

  private static Study readFields(StateReader in) {
    Map<String, String> identity = new LinkedHashMap<>();
    in.readList(() -> Map.entry(in.readString(), in.readString()))
        .forEach(field -> identity.put(field.getKey(), field.getValue()));
    Duration spent = Duration.ofMillis(in.readLong());
    int[] number = {0};
    List<Trial> trials =
        in.readList(
            () ->
                new Trial(
                    ++number[0],
                    NamedSettings.parse(in.readString()),
                    Arrays.stream(in.readDoubles()).boxed().toList(),
                    in.readBoolean()));
    return new Study(identity, trials, spent);
  }

  private Study requireOf(Map<String, String> wanted) {
    // A call that failed in its first trial must not stand in the way of the corrected one.
    if (trials.isEmpty()) {
      return empty(wanted);
    }
    for (String name :
        Stream.concat(wanted.keySet().stream(), identity.keySet().stream()).toList()) {
      String stored = identity.getOrDefault(name, "not set");
      String own = wanted.getOrDefault(name, "not set");
      if (!stored.equals(own)) {
        throw new DataException(
            "it is the checkpoint of another search: %s; delete it or name another file to start anew"
                .formatted(
                    switch (name) {
                      case DATA -> "that one had other data";
                      case FOLDS -> "that one divided the rows in another way";
                      default -> "%s is %s there, and %s here".formatted(name, stored, own);
                    }));
      }
    }
    return this;
  }
}
