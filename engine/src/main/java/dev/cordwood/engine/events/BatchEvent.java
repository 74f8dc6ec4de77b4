package dev.cordwood.engine.events;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.SettingDefinition;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;

/// Throttled, since a service's small batches would otherwise fill a continuous recording.
@Name("dev.cordwood.Batch")
@Label("Scored Batch")
@Description("A call scored two or more rows")
@Category("Cordwood")
@StackTrace(false)
public final class BatchEvent extends Event {
  /// Asking this one whether the event is on allocates nothing.
  private static final BatchEvent PROBE = new BatchEvent();

  @Label("Rows")
  int rows;

  private BatchEvent() {}

  static @Nullable BatchEvent beginIfEnabled() {
    if (!PROBE.isEnabled()) {
      return null;
    }
    BatchEvent event = new BatchEvent();
    event.begin();
    return event;
  }

  public void scored(int rows) {
    this.rows = rows;
    commit();
  }

  @SettingDefinition
  @Name("throttle")
  @Label("Throttle")
  @Description("The most events to record, such as 300/s, or off")
  boolean throttle(RateLimit limit) {
    return limit.admit();
  }
}
