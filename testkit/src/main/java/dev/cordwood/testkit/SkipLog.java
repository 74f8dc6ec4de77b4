package dev.cordwood.testkit;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/// Says which tests did not run and why, whether an assumption, a condition or an annotation
/// stopped them. JUnit finds it as a service, so no test can be skipped unseen.
///
/// It prints one line for each class and reason, and adds it to the file that `CORDWOOD_SKIP_LOG`
/// names. `bin/check` ends with that list, and with `--all`, as in CI, fails if there is one.
public final class SkipLog implements TestExecutionListener {
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    report(test, reason);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    if (result.getStatus() == TestExecutionResult.Status.ABORTED) {
      report(test, result.getThrowable().map(Throwable::getMessage).orElse("no reason is given"));
    }
  }

  private void report(TestIdentifier test, String reason) {
    String words = reason.replaceFirst("^Assumption failed: ", "").replaceAll("\\s+", " ");
    String line = "tests in " + className(test) + ": " + words;
    if (!reported.add(line)) {
      return;
    }
    System.out.println("Skipped " + line);
    String log = System.getenv("CORDWOOD_SKIP_LOG");
    if (log != null) {
      try {
        Files.writeString(Path.of(log), line + "\n", CREATE, APPEND);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }

  private static String className(TestIdentifier test) {
    return test.getUniqueIdObject().getSegments().stream()
        .filter(segment -> segment.getType().startsWith("class"))
        .map(UniqueId.Segment::getValue)
        .map(name -> name.substring(name.lastIndexOf('.') + 1))
        .findFirst()
        .orElse(test.getDisplayName());
  }
}
