package dev.cordwood.guards;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.data.model.SavedKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Each version of each stored format must have a file among the tests' resources. The formats are
/// found in the sources, and the files are known by their headers.
class EveryFormatIsArchivedTest {
  private static final Pattern LEARNER =
      Pattern.compile("new StateFormat\\(\\s*(?:\"([a-z0-9-]+)\",\\s*(\\d+)\\))?");
  private static final Pattern VERSION = Pattern.compile("static final int VERSION = (\\d+);");
  private static final Pattern ENVELOPE = Pattern.compile("\\x89CWL\\r\\n\\x1a\\n");

  private record Format(String kind, int version) {
    List<Format> andEarlier() {
      return IntStream.rangeClosed(1, version).mapToObj(each -> new Format(kind, each)).toList();
    }
  }

  @Test
  void everyVersionOfEveryKindHasAFile() throws IOException {
    List<Format> latest = latestInSources();
    assertThat(latest)
        .extracting(Format::kind)
        .doesNotHaveDuplicates()
        .contains("cord", "incremental-store", "hoeffding-tree");
    assertThat(archived())
        .as("the archived formats; see docs/contributing.md")
        .containsExactlyInAnyOrderElementsOf(
            latest.stream().flatMap(format -> format.andEarlier().stream()).toList());
  }

  /// A kind that is missing here could be saved, but not opened by `Predictor.load` or the command.
  @Test
  void everyKindInTheLearnersEnvelopeIsRegistered() throws IOException {
    assertThat(SavedKind.values())
        .extracting(SavedKind::id)
        .containsExactlyInAnyOrderElementsOf(
            latestInSources().stream()
                .map(Format::kind)
                .filter(kind -> !Set.of("cord", "incremental-store").contains(kind))
                .toList());
  }

  private static List<Format> latestInSources() throws IOException {
    List<Format> formats = new ArrayList<>();
    for (Path file : Checkout.THIS.files("src/main/java")) {
      String source = Files.readString(file);
      for (MatchResult found : LEARNER.matcher(source).results().toList()) {
        assertThat(found.group(1)).as("%s spells out its kind and version", file).isNotNull();
        formats.add(new Format(found.group(1), Integer.parseInt(found.group(2))));
      }
      for (MatchResult found : VERSION.matcher(source).results().toList()) {
        int version = Integer.parseInt(found.group(1));
        if (file.getParent().endsWith("engine/cord")) {
          formats.add(new Format("cord", version));
        } else if (file.getParent().endsWith("trainer/incremental")) {
          formats.add(new Format("incremental-store", version));
        }
      }
    }
    return formats;
  }

  private static Set<Format> archived() throws IOException {
    Set<Format> formats = new HashSet<>();
    for (Path file : Checkout.THIS.files("src/test/resources")) {
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(LITTLE_ENDIAN);
      String name = file.getFileName().toString();
      if (name.endsWith(".cord")) {
        formats.add(new Format("cord", bytes.getInt(8)));
      } else if (name.endsWith(".db")) {
        // SQLite's user_version, which is big-endian.
        formats.add(new Format("incremental-store", Integer.reverseBytes(bytes.getInt(60))));
        // Its tree and its rows are blobs in the learners' envelope.
        ENVELOPE
            .matcher(new String(bytes.array(), ISO_8859_1))
            .results()
            .forEach(found -> formats.add(envelopeAt(found.start(), bytes)));
      } else if (name.endsWith(".learner")) {
        formats.add(envelopeAt(0, bytes));
      }
    }
    return formats;
  }

  private static Format envelopeAt(int start, ByteBuffer bytes) {
    byte[] kind = new byte[bytes.position(start + 8).getInt()];
    bytes.get(kind);
    return new Format(new String(kind, ISO_8859_1), bytes.getInt());
  }
}
