package dev.cordwood.trainer.incremental;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.trainer.incremental.StoreException.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "PRAGMA user_version = 2|TOO_NEW|upgrade Cordwood",
        "PRAGMA user_version = 0|DAMAGED|its version is 0",
        "PRAGMA application_id = 7|UNRECOGNIZED|holds no incremental project",
        "DELETE FROM project|DAMAGED|are gone",
        "UPDATE project SET state = substr(state, 1, 90)|DAMAGED|its schema and tree",
        "DROP TABLE rebuilds|DAMAGED|no such table",
        "DELETE FROM blocks WHERE chunk = 2|DAMAGED|chunk 2 has 0 of its 200 rows",
        "UPDATE blocks SET content = (SELECT content FROM blocks WHERE chunk = 1)|DAMAGED|chunk 2",
        "DELETE FROM chunks WHERE id = 2|DAMAGED|belong to no chunk",
        "UPDATE chunks SET correct = 1|DAMAGED|and 1 on record",
        "UPDATE chunks SET status = 'X'|DAMAGED|its history",
        "UPDATE chunks SET status = 'PENDING', correct = 0|DAMAGED|a leaf's counts"
      })
  void aChangedStoreIsRefused(String change, Reason reason, String words) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + fill());
        Statement statement = connection.createStatement()) {
      statement.execute(change);
    }
    assertRefused(this::verify, reason, words);
  }

  @Test
  void changedBytesAreDamage() throws IOException {
    Path file = fill();
    byte[] sound = Files.readAllBytes(file);
    byte[] flipped = sound.clone();
    Pattern.compile("incremental-rows")
        .matcher(new String(sound, ISO_8859_1))
        .results()
        .forEach(block -> flipped[block.end() + 60] ^= 1);
    for (byte[] bad : List.of(flipped, Arrays.copyOf(sound, sound.length / 2), new byte[5000])) {
      Files.write(file, bad);
      assertRefused(this::verify, Reason.DAMAGED, "is damaged");
    }
  }

  @Test
  void aProjectIsMadeOnceAndNeverByOpening() throws IOException {
    assertRefused(this::verify, Reason.UNRECOGNIZED, "holds no incremental project");
    assertThat(folder).isEmptyDirectory();
    // As a creation that was killed leaves it.
    Files.createFile(folder.resolve("project.db"));
    assertRefused(this::verify, Reason.UNRECOGNIZED, "holds no incremental project");
    fill();
    assertRefused(this::fill, Reason.EXISTS, "holds a project already");
    assertThat(verify()).isEqualTo(400);
  }

  @Test
  void aStoreOfTheFirstVersionStillWorks() throws IOException {
    try (InputStream archived = StoreTest.class.getResourceAsStream("version-1.db")) {
      Files.copy(archived, folder.resolve("project.db"));
    }
    try (IncrementalTree tree = IncrementalTree.open(folder)) {
      assertThat(tree.verify()).isEqualTo(128);
      assertThat(tree.schema().categories(1)).containsExactly("red", "blue");
      assertThat(tree.report().rebuilds()).hasSize(1);
      assertThat(tree.predict(new double[] {1, 1}))
          .isEqualTo(new IncrementalTree.Prediction(1, 61, 62));
      assertThat(tree.update().learned()).hasSize(1);
    }
  }

  @Test
  void anyFolderNameWorks() {
    Path odd = folder.resolve("a?mode=memory #%41&");
    Drift.create(odd, IncrementalSettings.builder()).close();
    assertThat(odd.resolve("project.db")).isNotEmptyFile();
    IncrementalTree tree = IncrementalTree.open(odd);
    tree.close();
    assertThatThrownBy(tree::update).hasMessage("the project is closed");
  }

  @Test
  void aChangeInProgressHoldsUpWritersButNotReaders() {
    fill();
    try (IncrementalTree first = IncrementalTree.open(folder);
        IncrementalTree second = IncrementalTree.open(folder, Duration.ofMillis(20))) {
      first.insert(
          "",
          sink -> {
            sink.accept(Drift.chunk(3, 0, 10_000));
            assertRefused(second::update, Reason.BUSY, "being changed by someone else");
            assertThat(verify()).isEqualTo(400);
          });
      assertThat(second.update().learned()).hasSize(1);
      assertThat(first.verify()).isEqualTo(10_400);
    }
  }

  private Path fill() {
    try (IncrementalTree tree = Drift.create(folder, IncrementalSettings.builder())) {
      tree.insert(Drift.chunk(1, 0, 200));
      tree.insert(Drift.chunk(2, 0, 200));
      tree.update();
    }
    return folder.resolve("project.db");
  }

  private long verify() {
    try (IncrementalTree tree = IncrementalTree.open(folder)) {
      return tree.verify();
    }
  }

  private static void assertRefused(Runnable call, Reason reason, String words) {
    assertThatThrownBy(call::run)
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            StoreException.class, refused -> assertThat(refused.reason()).isEqualTo(reason));
  }
}
