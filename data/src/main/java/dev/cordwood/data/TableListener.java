package dev.cordwood.data;

import java.util.OptionalDouble;

/// Hears what a job has to say while it reads a table. It is called on the thread that runs the
/// job.
@FunctionalInterface
public interface TableListener {
  /// Takes something that was assumed or left out, such as unseen labels or empty rows.
  void warn(String warning);

  /// Takes a remark that needs no action, such as which kernels score a forest. The default drops
  /// it.
  default void note(String remark) {}

  /// Is told of each batch of results that has been written. The default does nothing.
  ///
  /// @param rowCount the rows so far
  /// @param share how much of the table has been read, from 0 to 1; empty if its size is unknown
  default void progress(long rowCount, OptionalDouble share) {}

  /// The listener of a job that is given none. It passes warnings to the [System.Logger]
  /// `dev.cordwood`.
  static TableListener logging() {
    return warning -> System.getLogger("dev.cordwood").log(System.Logger.Level.WARNING, warning);
  }
}
