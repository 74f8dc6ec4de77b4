package dev.cordwood.cli.common;

import dev.cordwood.trainer.DataException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Ends the command with one message and an exit code.
public final class Failure extends RuntimeException {
  public static final int BAD_INPUT = 1;
  public static final int WRONG_CALL = 2;

  private static final long serialVersionUID = 1;

  public final int exitCode;

  private Failure(int exitCode, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  public static Failure badInput(String message) {
    return new Failure(BAD_INPUT, message, null);
  }

  public static Failure wrongCall(String message) {
    return new Failure(WRONG_CALL, message, null);
  }

  /// Runs library code whose argument checks stand for the command's option checks.
  public static <T> T checkingOptions(Supplier<T> call) {
    try {
      return call.get();
    } catch (DataException notAnOption) {
      throw notAnOption;
    } catch (IllegalArgumentException wrong) {
      throw new Failure(WRONG_CALL, String.valueOf(wrong.getMessage()), wrong);
    }
  }
}
