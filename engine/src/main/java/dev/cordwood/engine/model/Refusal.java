package dev.cordwood.engine.model;

import dev.cordwood.engine.ModelException.Reason;
import org.jspecify.annotations.Nullable;

/// Thrown by readers and builders, which do not know the file's name. Each level that it passes
/// adds the place it knows, and users get it as a `ModelException`.
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_QUOTED = 60;

  private final Reason reason;
  private final String place;
  private final String problem;

  private Refusal(Reason reason, String place, String problem, @Nullable Throwable cause) {
    super(place + problem, cause);
    this.reason = reason;
    this.place = place;
    this.problem = problem;
  }

  public static Refusal damaged(String problem) {
    return new Refusal(Reason.DAMAGED, "", problem, null);
  }

  public static Refusal unsupported(String problem) {
    return new Refusal(Reason.UNSUPPORTED, "", problem, null);
  }

  public static Refusal unrecognized(String problem) {
    return new Refusal(Reason.UNRECOGNIZED, "", problem, null);
  }

  public static Refusal tooNew(String problem) {
    return new Refusal(Reason.TOO_NEW, "", problem, null);
  }

  /// Text from the file, made safe to print on one line.
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  /// The same refusal, inside a wider place such as "tree 3".
  public Refusal in(String widerPlace) {
    return new Refusal(reason, widerPlace + ": " + place, problem, this);
  }

  public Reason reason() {
    return reason;
  }

  /// The message for users of the named file.
  public String describe(String file) {
    return reason == Reason.DAMAGED
        ? file + " is damaged: " + place + problem + "; copy or save the model again"
        : file + ": " + place + problem;
  }
}
