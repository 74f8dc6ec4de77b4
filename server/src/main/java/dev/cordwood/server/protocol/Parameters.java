package dev.cordwood.server.protocol;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.quote;
import static java.util.stream.Collectors.joining;

import dev.cordwood.engine.Output;
import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.scoring.OutputSpelling;
import dev.cordwood.server.scoring.ScoringRequest;
import dev.cordwood.server.scoring.ScoringRequest.Codes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The settings of a request that both protocols share.
public final class Parameters {
  /// The names that [#set] takes.
  public static final Set<String> NAMES = Set.of("reasons", "reason_class", "category_codes");

  private List<Output> outputs = List.of();
  private int reasons;
  private OptionalInt reasonClass = OptionalInt.empty();
  private @Nullable Boolean categoryCodes;

  public static Output outputNamed(String name) {
    return OutputSpelling.find(name)
        .orElseThrow(
            () ->
                bad(
                    "there is no output %s; there are %s"
                        .formatted(
                            quote(name),
                            Arrays.stream(Output.values())
                                .map(OutputSpelling::of)
                                .collect(joining(", ")))));
  }

  public static boolean truth(String name, String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw bad("the parameter %s takes true or false, not %s".formatted(quote(name), quote(text)));
    }
    return text.equalsIgnoreCase("true");
  }

  public void addOutput(Output output) {
    if (outputs.isEmpty() && output == Output.PREDICTION) {
      outputs = ScoringRequest.PREDICTION_ALONE;
    } else if (!outputs.contains(output)) {
      List<Output> more = new ArrayList<>(outputs);
      more.add(output);
      outputs = more;
    }
  }

  public int reasons() {
    return reasons;
  }

  public void setReasons(int count) {
    reasons = count;
  }

  /// Clients send parameters that are meant for other servers, so an unknown one is ignored.
  public void set(String name, String value) {
    switch (name) {
      case "reasons" -> reasons = whole(name, value);
      case "reason_class" -> reasonClass = OptionalInt.of(whole(name, value));
      case "category_codes" -> categoryCodes = truth(name, value);
      default -> {}
    }
  }

  private static int whole(String name, String text) {
    if (!text.matches("\\d{1,9}")) {
      throw bad(
          "the parameter %s takes a whole number, not %s".formatted(quote(name), quote(text)));
    }
    return Integer.parseInt(text);
  }

  public ScoringRequest ask(InputRows rows) {
    Codes usual = rows.names().isEmpty() ? Codes.WHERE_NO_LABEL_IS_A_NUMBER : Codes.NONE;
    Codes codes = categoryCodes == null ? usual : categoryCodes ? Codes.ALL : Codes.NONE;
    return new ScoringRequest(rows, outputs, reasons, reasonClass, codes);
  }
}
