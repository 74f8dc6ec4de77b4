package dev.cordwood.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.cordwood.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xerial.snappy.Snappy;

/// The native code in the command's jars: what loads it, and from which files.
class NativeLibrariesTest {
  private static final Pattern LOADED = Pattern.compile("Loaded library (.+), handle");

  @TempDir Path temporary;

  static final class Everything {
    private Everything() {}

    public static void main(String[] args) throws IOException, SQLException {
      byte[] unused = Snappy.compress(new byte[1]);
      byte[] unusedBytes = Zstd.compress(new byte[1]);
      LZ4Factory unusedFactory = LZ4Factory.nativeInstance();
      DriverManager.getConnection("jdbc:sqlite::memory:").close();
    }
  }

  /// This forest is large enough that a GPU would be given its large batches.
  @Test
  void inspectLoadsNone(@TempDir Path folder) throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.csv"), "x,y\n1,1\n2,5\n3,2\n4,7\n");
    Path model = folder.resolve("model.cord");
    Run training = Run.of("train", rows, "--target=y", "--rounds=300", "-o", model);
    assertThat(training.exitCode()).as(training.err()).isZero();

    String output = run(Main.class, "inspect", model, "--json");

    assertThat(output).containsPattern("\"trees\" ?: ?300").doesNotContain("JOCL", "JCuda");
    assertThat(unpackedLibraries(output)).isEmpty();
    assertThat(temporary).isEmptyDirectory();
  }

  /// A name that can be foreseen could be taken by another account's file, or by a damaged one.
  @Test
  void theCodecsAndSqliteUnpackUnderNewNamesEachTime() {
    List<String> first = unpackedLibraries(run(Everything.class));
    List<String> second = unpackedLibraries(run(Everything.class));
    assertThat(first).hasSize(4);
    assertThat(second).hasSize(4).doesNotContainAnyElementsOf(first);
  }

  private String run(Class<?> program, Object... arguments) {
    List<String> options =
        List.of(
            "-Xlog:library",
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "-Djava.library.path=" + temporary.resolve("none"),
            "-Djava.io.tmpdir=" + temporary);
    return ChildJvm.run(options, program, arguments);
  }

  private List<String> unpackedLibraries(String output) {
    return LOADED
        .matcher(output)
        .results()
        .map(found -> found.group(1))
        .filter(path -> path.contains(temporary.getFileName().toString()))
        .toList();
  }
}
