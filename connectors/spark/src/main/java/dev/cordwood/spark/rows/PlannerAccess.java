package dev.cordwood.spark.rows;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/// Whether the user lets Cordwood use Spark's planner, and the warning for when it cannot.
public final class PlannerAccess {
  private static final String SETTING = "spark.cordwood.usePlanner";
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private PlannerAccess() {}

  /// The session's setting.
  ///
  /// @throws IllegalArgumentException if it is no boolean
  public static boolean isAllowed(SparkSession spark) {
    String value = spark.conf().get(SETTING, "true").strip();
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(SETTING + " takes true or false, not '" + value + "'");
    }
    return Boolean.parseBoolean(value);
  }

  /// Tells the driver's log what Cordwood does `instead`, unless it has been told.
  public static void warnOnce(String instead, Throwable failure) {
    if (WARNED.add(instead)) {
      LoggerFactory.getLogger("dev.cordwood.spark")
          .warn(
              "Cordwood cannot use this Spark's internals, so {}. The answers are the same. Cause: {}",
              instead,
              rootCause(failure).toString());
    }
  }

  private static Throwable rootCause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null || failure instanceof LinkageError ? failure : rootCause(cause);
  }
}
