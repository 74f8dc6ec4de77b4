package dev.cordwood.engine;

import static dev.cordwood.engine.ModelException.Reason.DAMAGED;
import static dev.cordwood.engine.ModelException.Reason.TOO_NEW;
import static dev.cordwood.engine.Scoring.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.io.AtomicFile;
import dev.cordwood.engine.model.ForestBuilder;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.engine.model.Node;
import dev.cordwood.kernels.layout.Section;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CordFileTest {
  @TempDir Path folder;

  /// Sets both checksums after an edit, from the offsets in `docs/internals/cord-format.md`.
  static byte[] resealed(byte[] file) {
    ByteBuffer bytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(24, checksum(file, 32, file.length));
    return bytes.putInt(28, checksum(file, 0, 28)).array();
  }

  static byte[] bytesOf(Forest forest, Path folder) throws IOException {
    try (forest) {
      Path file = Files.createTempFile(folder, "saved", ".cord");
      forest.save(file);
      return Files.readAllBytes(file);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
  void aSavedForestIsMappedAndWhole(int seed) throws IOException {
    RandomForests random = new RandomForests(seed, seed == 0 ? 1 : 20, 1, seed == 0 ? 40_000 : 50);
    double[] rows = random.rows(100);
    byte[] saved = bytesOf(random.build(), folder);
    Forest loaded = Scoring.load(folder, saved);
    assertThat(loaded.model().packed().nodes().isMapped()).isTrue();
    assertThat(loaded.model().packed().nodes().address() % 64).isZero();
    assertThat(Arrays.equals(Scoring.score(loaded, Output.MARGIN, rows), random.margins(rows)))
        .isTrue();
    assertThat(Scoring.score(loaded, Output.LEAF, rows)).isEqualTo(random.leaves(rows));
    assertThat(bytesOf(loaded, folder)).isEqualTo(saved);
  }

  @Test
  void keepsAllMetadata() throws IOException {
    String stopped =
        Scoring.edit(
            TestModels.XGBOOST, "\"attributes\":{}", "\"attributes\":{\"best_iteration\":\"0\"}");
    for (String model : List.of(stopped, TestModels.LIGHTGBM)) {
      Forest imported = Scoring.load(folder, model);
      Metadata expected = imported.model().metadata();
      try (Forest loaded = Scoring.load(folder, bytesOf(imported, folder))) {
        assertThat(loaded.model().metadata()).isEqualTo(expected);
      }
    }
  }

  @Test
  void nodesHaveTheDocumentedBytes() {
    try (Forest forest = Scoring.load(folder, TestModels.LIGHTGBM)) {
      byte[] nodes = forest.model().packed().nodes().toArray(ValueLayout.JAVA_BYTE);
      assertThat(HexFormat.of().formatHex(nodes, 0, 48))
          .isEqualTo(
              "0000c03f"
                  + "01000200"
                  + "0000"
                  + "0100" // 1.5; children 1, 2; missing left
                  + "0000803f"
                  + "00000000"
                  + "0080"
                  + "0000" // leaf 1
                  + "00000040"
                  + "00000000"
                  + "0080"
                  + "0000" // leaf 2
                  + "00000000"
                  + "01000200"
                  + "0100"
                  + "0400"); // set 0; feature 1; categorical
    }
  }

  @Test
  void everyChangedByteAndEveryCutIsDamage() throws IOException {
    byte[] sound = bytesOf(Scoring.load(folder, TestModels.XGBOOST), folder);
    for (int at = 5; at < sound.length; at++) {
      byte[] changed = sound.clone();
      changed[at] ^= 0x10;
      assertRefused(folder, changed, DAMAGED, "checksum");
      assertRefused(folder, Arrays.copyOf(sound, at), DAMAGED, "cut short");
    }
  }

  @Test
  void aLaterVersionIsTooNewRatherThanDamaged() throws IOException {
    byte[] file = bytesOf(Scoring.load(folder, TestModels.XGBOOST), folder);
    file[8] = 99;
    assertRefused(folder, resealed(file), TOO_NEW, "version 99");
  }

  @Test
  void anUnknownSectionIsSkipped() throws IOException {
    byte[] file = bytesOf(Scoring.load(folder, TestModels.XGBOOST), folder);
    int lastEntry = 32 + 24 * (file[12] - 1);
    assertThat((int) file[lastEntry]).isEqualTo(Section.COVERS.id());
    file[lastEntry] = 99;
    try (Forest forest = Scoring.load(folder, resealed(file))) {
      assertThat(Scoring.score(forest, Output.MARGIN, 0, 0)).containsExactly(11.5);
    }
  }

  @Test
  void savingOverAMappedFileLeavesItsForestWorking() throws IOException {
    Path file =
        Files.write(
            folder.resolve("live.cord"), bytesOf(Scoring.load(folder, TestModels.XGBOOST), folder));
    try (Forest old = Forest.load(file);
        Forest replacement = Scoring.load(folder, TestModels.LIGHTGBM)) {
      replacement.save(file);
      assertThat(Scoring.score(Scorer.builder(old).kernel("plain"), 0, 0)).containsExactly(11.5);
    }
  }

  @Test
  void anUncommittedFileLeavesTheOldOneAndNoLitter() throws IOException {
    Path file = Files.writeString(folder.resolve("kept"), "old");
    try (AtomicFile replacement = new AtomicFile(file)) {
      replacement.stream().write(new byte[100]);
    }
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("kept");
  }

  @Test
  void aWideSparseModelFitsTheNode() throws IOException {
    int used = 40_000;
    ForestBuilder builder = new ForestBuilder(TestModels.metadata(used * 25, 1));
    for (int tree = 0; tree < used; tree++) {
      Node.Split split = new Node.NumericSplit(tree * 25, 0, true, false, 1, 2);
      builder.addTree(0, tree, 3, 0, id -> new Node(id == 0 ? split : new Node.Leaf(id - 1f), id));
    }
    double[] row = new double[used * 25];
    row[25] = 1;
    row[(used - 1) * 25] = 1;
    row[26] = 1;
    try (Forest forest =
        Scoring.load(folder, bytesOf(new Forest(builder.build(), "wide"), folder))) {
      assertThat(Scoring.score(forest, Output.MARGIN, row)).containsExactly(2);
    }
  }

  private static int checksum(byte[] file, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(file, from, to - from);
    return (int) crc.getValue();
  }
}
