package dev.cordwood.device;

/// A device could not do what was asked. The message names the device and the cause.
public final class DeviceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /// The kinds of failure that a caller may treat differently.
  public enum Reason {
    /// The module, the driver or a suitable device is missing, or the device gave wrong results.
    UNAVAILABLE,
    /// The work does not fit. What the failed call had allocated is freed.
    OUT_OF_MEMORY,
    /// The driver reported some other error.
    DRIVER_ERROR
  }

  private final Reason reason;

  /// Prefixes `problem` with the device's name.
  public DeviceException(Device device, Reason reason, String problem) {
    super(device + headline(reason) + problem);
    this.reason = reason;
  }

  /// The kind of failure.
  public Reason reason() {
    return reason;
  }

  private static String headline(Reason reason) {
    return switch (reason) {
      case UNAVAILABLE -> " is not available: ";
      case OUT_OF_MEMORY -> " is out of memory: ";
      case DRIVER_ERROR -> " failed: ";
    };
  }
}
