package dev.cordwood.cli.train;

import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.TableListener;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/// The option that silences progress and summaries, and the telling of those.
final class QuietOption {
  @Option(
      names = {"-q", "--quiet"},
      description = "Show no progress and no summary.")
  boolean isGiven;

  /// What the table was taken for. They wait for the work to start, so that a refusal stands alone.
  private final List<String> notes = new ArrayList<>();

  /// Tells a table's warnings at once, and gathers its notes.
  TableListener listener(Streams streams) {
    return new TableListener() {
      @Override
      public void warn(String warning) {
        streams.warn(warning);
      }

      @Override
      public void note(String remark) {
        notes.add(remark);
      }
    };
  }

  void tellNotes(Streams streams) {
    if (!isGiven) {
      notes.forEach(streams::say);
    }
    notes.clear();
  }

  void tell(Streams streams, String message) {
    notes.add(message);
    tellNotes(streams);
  }
}
