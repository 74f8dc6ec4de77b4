package dev.cordwood.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiTest {
  private static final String BASELINE = "cordwood.api.baseline";
  private static final String EXPORTS = "exports dev.api;";
  private static final String RUN = "public void run() {}";

  @TempDir Path scratch;

  @Test
  @EnabledIfSystemProperty(
      named = BASELINE,
      matches = ".+",
      disabledReason = "bin/check-api builds a baseline and runs this")
  void theCheckoutKeepsTheBaselinesPromises() throws IOException {
    Api promised = Api.of(new Checkout(Path.of(System.getProperty(BASELINE))), scratch);
    assertThat(promised.modules()).containsKeys("dev.cordwood.engine", "dev.cordwood.spark");
    assertThat(promised.breaksIn(Api.of(Checkout.THIS, scratch))).isEmpty();
  }

  /// The last changes no binary.
  @ParameterizedTest
  @CsvSource({
    "'', REMOVED METHOD",
    "public int run() { return 0; }, run()",
    "public void run() throws Exception {}, java.lang.Exception"
  })
  void aChangedMethodIsABreak(String members, String words) throws IOException {
    assertThat(breaks(api(EXPORTS, members, RUN))).singleElement().asString().contains(words);
  }

  @Test
  void soIsAnExportThatIsWithdrawn() throws IOException {
    assertThat(breaks(api("exports dev.api.internal;", RUN, RUN)))
        .containsExactly("sample no longer exports dev.api");
  }

  @Test
  void anAddedMethodAndAnInternalChangeAreNone() throws IOException {
    assertThat(breaks(api(EXPORTS, RUN + "public void more() {}", ""))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Open(int size) {}, false",
    "protected Open(int size) {}, true",
    "public Open(int size) {}, true",
    "interface Outer { class Inner {} }, false",
    "public interface Outer { class Inner {} }, true"
  })
  void aRemovalIsABreakIfAProgramCouldNameIt(String member, boolean isBreak) throws IOException {
    String kept = "public Open() {}";
    assertThat(api(EXPORTS, kept + member, "").breaksIn(api(EXPORTS, kept, "")))
        .hasSize(isBreak ? 1 : 0);
  }

  @Test
  void theApiShowsNoInternalType() throws IOException {
    Api api = Api.of(Checkout.THIS, scratch);
    assertThat(api.modules()).containsKeys("dev.cordwood.engine", "dev.cordwood.trainer.gbdt");
    assertThat(Leaks.in(api)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "public OWN field;, true",
    "protected Open(OWN[] all) {}, true",
    "public java.util.List<? extends OWN> all() { return null; }, true",
    "public <T extends OWN> void take(T one) {}, true",
    "public void run() throws OWN.Failure {}, true",
    "public static class Inner extends OWN {}, true",
    "static class Hidden {} public Hidden get() { return null; }, true",
    "static class Base { public OWN field; } public static class Inner extends Base {}, true",
    "OWN field; private Open(OWN own) {}, false",
    "interface Outer { class Inner { public OWN field; } }, false",
    "public sealed interface Shape permits Round {} record Round() implements Shape {}, false"
  })
  void anInternalTypeLeaksIfAProgramCouldMeetIt(String members, boolean leaks) throws IOException {
    Api api =
        api(
            EXPORTS + "exports dev.api.internal to java.sql;",
            members.replace("OWN", "dev.api.internal.Own"),
            "public static class Failure extends Exception {}");
    assertThat(Leaks.in(api)).hasSize(leaks ? 1 : 0);
  }

  private List<String> breaks(Api later) throws IOException {
    return api(EXPORTS + "exports dev.api.internal to java.sql;", RUN, RUN).breaksIn(later);
  }

  /// Compiles a project of one module, with one class in each of two packages.
  private Api api(String exports, String members, String internalMembers) throws IOException {
    Path root = Files.createTempDirectory(scratch, null);
    Files.writeString(root.resolve("pom.xml"), "<module>sample</module>");
    String[] call = {
      "-d",
      root.resolve("sample/target/classes").toString(),
      write(root, "module-info", "module sample {%s}".formatted(exports)),
      write(root, "Open", "package dev.api; public class Open {%s}".formatted(members)),
      write(
          root, "Own", "package dev.api.internal; public class Own {%s}".formatted(internalMembers))
    };
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, call))
        .isZero();
    return Api.of(new Checkout(root), scratch);
  }

  private static String write(Path folder, String type, String source) throws IOException {
    return Files.writeString(folder.resolve(type + ".java"), source).toString();
  }
}
