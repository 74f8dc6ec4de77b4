package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The scripts avoid the commonest things that macOS's Bash 3.2 and BSD tools lack.
class PortableScriptsTest {
  private static final Pattern UNPORTABLE =
      Pattern.compile(
          String.join(
              "|",
              "\\b(mapfile|readarray|coproc|nproc|realpath|tac|sha256sum|md5sum|globstar) ",
              "\\$\\(nproc|(^|[;&|(] *|^ +)timeout ",
              "\\b(readlink -[fem]|sed -i|grep -P|stat -c|date -d|wait -n|head -n -)",
              "\\b(declare|local) -[a-z]*[Ang]",
              "\\$\\{\\w+(\\^|,|@[A-Z]|\\[-\\d)",
              "\\[\\[ -v |\\|& |&>>|;;&| -printf "));

  static List<Path> scripts() throws IOException {
    Path root = Checkout.THIS.root();
    try (Stream<Path> own = Files.list(root.resolve("bin"));
        Stream<Path> shipped = Files.list(root.resolve("cli/src/dist/bin"))) {
      return Stream.concat(own, shipped).filter(Files::isRegularFile).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("scripts")
  void aScriptUsesNoneOfThem(Path script) throws IOException {
    assertThat(Files.readAllLines(script))
        .filteredOn(line -> !line.strip().startsWith("#"))
        .noneMatch(UNPORTABLE.asPredicate());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "root=$(readlink -f \"$0\")",
        "mapfile -t lines <file",
        "threads=$(nproc)",
        "  timeout 5 java",
        "name=${1^}Report",
        "local -A seen",
        "java |& tee log"
      })
  void theyAreRecognised(String line) {
    assertThat(line).containsPattern(UNPORTABLE);
  }
}
