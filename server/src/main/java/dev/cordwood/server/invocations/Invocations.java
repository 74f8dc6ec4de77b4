package dev.cordwood.server.invocations;

import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.engine.Output;
import dev.cordwood.server.input.CsvInput;
import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.protocol.Incoming;
import dev.cordwood.server.protocol.Parameters;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// `/invocations`, as MLflow and SageMaker speak it.
public final class Invocations implements Protocol {
  static final String CSV = "text/csv";
  private static final Pattern UTF_8_OR_ASCII = Pattern.compile("charset=(utf-?8|(us-)?ascii)");

  @Override
  public Inference read(Incoming request) {
    Parameters parameters = new Parameters();
    parameters.addOutput(Output.PREDICTION);
    request.forEachQueryParameter((name, value) -> JsonBody.set(parameters, name, value));
    InputRows rows = rows(request, parameters);
    request.limits().checkRows(rows.rowCount());
    return new Invocation(parameters.ask(rows), prefersCsv(request.header("Accept")));
  }

  @Override
  public Reply error(RequestFailure failure, Bytes body) {
    String code =
        switch (failure.status) {
          case UNAUTHORIZED -> "UNAUTHENTICATED";
          case NOT_FOUND -> "RESOURCE_DOES_NOT_EXIST";
          case TOO_MANY_REQUESTS -> "REQUEST_LIMIT_EXCEEDED";
          case INTERNAL_ERROR -> "INTERNAL_ERROR";
          case UNAVAILABLE -> "TEMPORARILY_UNAVAILABLE";
          default -> "BAD_REQUEST";
        };
    return Reply.json(
        body,
        json ->
            json.writeStringProperty("error_code", code)
                .writeStringProperty("message", failure.getMessage()));
  }

  private static InputRows rows(Incoming request, Parameters parameters) {
    String given = request.header("Content-Type");
    String type = given == null ? Reply.JSON : given.toLowerCase(Locale.ROOT).replace("\"", "");
    if (type.contains("charset=") && !UTF_8_OR_ASCII.matcher(type).find()) {
      throw new RequestFailure(ReplyStatus.WRONG_MEDIA_TYPE, "the body must be in UTF-8");
    }
    if (type.startsWith(CSV)) {
      Predicate<List<String>> isHeader =
          type.contains("header=")
              ? unused -> type.contains("header=present")
              : line -> HeaderLine.matches(line, request.signature());
      return CsvInput.read(request.body(), isHeader, request.limits(), request.account());
    }
    // The second is what curl declares unless it is told otherwise.
    if (type.startsWith(Reply.JSON) || type.startsWith("application/x-www-form-urlencoded")) {
      return request.readJson(
          request.body().size(), json -> JsonBody.read(json, parameters, request));
    }
    throw new RequestFailure(
        ReplyStatus.WRONG_MEDIA_TYPE,
        "the Content-Type must be application/json or text/csv, not " + quote(type));
  }

  private static boolean prefersCsv(@Nullable String accept) {
    int csv = accept == null ? -1 : accept.indexOf(CSV);
    int json = accept == null ? -1 : accept.indexOf(Reply.JSON);
    return csv >= 0 && (json < 0 || csv < json);
  }
}
