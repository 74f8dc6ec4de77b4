package dev.cordwood.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClasses;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

class SkipLogTest {
  /// Maven runs no nested class, so only [#main] runs these.
  static class Some {
    @Test
    void runs() {
      System.out.println("One ran.");
    }

    @RepeatedTest(2)
    void needsTheFolder() {
      PublicTable.read("Iris.csv");
    }

    @Test
    void needsHardware() {
      Hardware.assume(false, "it has\nno card");
    }

    @Test
    @EnabledIfSystemProperty(named = "absent", matches = ".+", disabledReason = "it is off")
    void isSwitchedOff() {}
  }

  @ParameterizedClass
  @ValueSource(ints = {1, 2})
  record Each(int number) {
    @Test
    void needsADriver() {
      abort("no driver");
    }
  }

  static class All {
    @BeforeAll
    static void needsATool() {
      abort("no tool");
    }

    @Test
    void isNeverReached() {}
  }

  public static void main(String[] args) {
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectClasses(Some.class, Each.class, All.class))
                .build());
  }

  @Test
  void everyKindOfSkipIsLoggedOnceWithItsReason(@TempDir Path folder) throws IOException {
    Path log = Files.writeString(folder.resolve("log"), "an earlier line\n");
    ProcessBuilder child = ChildJvm.of(List.of("-XX:TieredStopAtLevel=1"), SkipLogTest.class);
    child.environment().put("CORDWOOD_SKIP_LOG", log.toString());
    child.environment().remove("CORDWOOD_SHARED");
    assertThat(Programs.outputOf(child))
        .contains("One ran.", "Skipped tests in SkipLogTest$All: no tool");
    assertThat(Files.readAllLines(log))
        .containsExactlyInAnyOrder(
            "an earlier line",
            "tests in SkipLogTest$All: no tool",
            "tests in SkipLogTest$Each: no driver",
            "tests in SkipLogTest$Some: CORDWOOD_SHARED is not set",
            "tests in SkipLogTest$Some: this hardware: it has no card",
            "tests in SkipLogTest$Some: System property [absent] does not exist ==> it is off");
  }
}
