package dev.cordwood.suite;

import static org.junit.platform.engine.discovery.ClassNameFilter.includeClassNamePatterns;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;

import dev.cordwood.device.Device;
import dev.cordwood.device.DeviceException;
import dev.cordwood.kernels.offload.Accelerators;
import dev.cordwood.trainer.devices.DeviceCheck;
import java.io.PrintWriter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/// Runs the device check and the tests of a real card without Maven, in the folder that
/// `bin/check-gpu --pack` makes.
final class PackedSuite {
  private static final String TESTS = ".*\\.(Scoring\\w*|Training\\w*|Failure)Test";

  private PackedSuite() {}

  public static void main(String[] args) {
    Device device = BackEnds.devices().getFirst();
    requireCard(device);
    DeviceCheck check = DeviceCheck.run(device);
    System.out.println(check.report());

    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(selectPackage(PackedSuite.class.getPackageName()))
                .filters(includeClassNamePatterns(TESTS))
                .build(),
            listener);
    TestExecutionSummary summary = listener.getSummary();
    summary.printFailuresTo(new PrintWriter(System.out, true, System.out.charset()), 12);
    System.out.printf(
        "%d tests passed, %d failed, %d were skipped%n",
        summary.getTestsSucceededCount(),
        summary.getTotalFailureCount(),
        summary.getTestsSkippedCount() + summary.getTestsAbortedCount());
    boolean passed = summary.getTestsSucceededCount() > 0 && summary.getTotalFailureCount() == 0;
    System.exit(check.passed() && passed ? 0 : 1);
  }

  /// It leaves the driver unstarted, for the check to time that.
  private static void requireCard(Device device) {
    try {
      String found = Accelerators.require(device).description();
      if (BackEnds.isRealEnough(found)) {
        return;
      }
      System.err.println(found + " is all that was found; --any-device accepts it");
    } catch (DeviceException absent) {
      System.err.println(absent.getMessage());
    }
    System.exit(2);
  }
}
