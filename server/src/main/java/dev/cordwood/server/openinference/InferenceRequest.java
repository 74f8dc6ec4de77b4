package dev.cordwood.server.openinference;

import static dev.cordwood.server.limits.RequestFailure.bad;
import static dev.cordwood.table.cells.Words.count;
import static dev.cordwood.table.cells.Words.quote;

import dev.cordwood.engine.Output;
import dev.cordwood.server.input.InputRows;
import dev.cordwood.server.input.JsonInput;
import dev.cordwood.server.input.RequestCells;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.protocol.Incoming;
import dev.cordwood.server.protocol.Parameters;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.scoring.Answer;
import dev.cordwood.server.scoring.ScoringRequest;
import dev.cordwood.server.scoring.Signature;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The body of a call to `infer`: a JSON object, and then any binary tensors.
final class InferenceRequest implements Protocol.Inference {
  private static final int DEFAULT_REASONS = 3;
  private static final int TENSOR_BYTES = 96;

  private record Wanted(OutputTensor tensor, @Nullable Boolean isBinary) {}

  private final Parameters parameters = new Parameters();
  private final List<InputTensor> inputs = new ArrayList<>();
  private final List<Wanted> outputs = new ArrayList<>();
  private final ScoringRequest question;
  private @Nullable String id;
  private boolean isBinaryByDefault;

  /// `binary` is what follows the JSON.
  InferenceRequest(JsonInput json, ByteBuffer binary, Incoming request) {
    for (String field; (field = json.nextField()) != null; ) {
      switch (field) {
        case "id" -> id = json.text("'id'");
        case "parameters" -> readParameters(json);
        case "inputs" -> readInputs(json, request);
        case "outputs" -> readOutputs(json);
        default -> json.skip();
      }
    }
    if (inputs.isEmpty()) {
      throw bad("the request has no 'inputs'");
    }
    binary.order(ByteOrder.LITTLE_ENDIAN);
    for (InputTensor input : inputs) {
      input.complete(binary, json.rows.cells);
    }
    if (binary.hasRemaining()) {
      throw bad("no input claims the last " + count(binary.remaining(), "byte") + " of the body");
    }
    chooseOutputs();
    this.question = parameters.ask(rows(json.rows.cells, request));
  }

  @Override
  public ScoringRequest question() {
    return question;
  }

  @Override
  public Reply write(Answer answer, Bytes body) {
    InferenceResponse response = new InferenceResponse(answer, id);
    for (Wanted output : outputs) {
      Boolean isBinary = output.isBinary();
      response.add(output.tensor(), isBinary == null ? isBinaryByDefault : isBinary);
    }
    return response.write(body);
  }

  private void readParameters(JsonInput json) {
    json.requireObject("'parameters'");
    for (String name; (name = json.nextField()) != null; ) {
      if (name.equals("binary_data_output")) {
        isBinaryByDefault = Parameters.truth(name, json.text(name));
      } else if (Parameters.NAMES.contains(name)) {
        parameters.set(name, json.text(name));
      } else {
        json.skip();
      }
    }
  }

  private void readInputs(JsonInput json, Incoming request) {
    json.requireList("'inputs'");
    while (json.nextItem()) {
      RequestLimits.checkColumns(inputs.size() + 1);
      request.account().charge(TENSOR_BYTES);
      inputs.add(new InputTensor(json));
    }
  }

  private void readOutputs(JsonInput json) {
    json.requireList("'outputs'");
    while (json.nextItem()) {
      Wanted next = readOutput(json);
      if (outputs.stream().anyMatch(output -> output.tensor().equals(next.tensor()))) {
        throw bad("the output " + quote(next.tensor().name()) + " is asked for twice");
      }
      outputs.add(next);
    }
  }

  private static Wanted readOutput(JsonInput json) {
    json.requireObject("each of 'outputs'");
    OutputTensor tensor = null;
    Boolean isBinary = null;
    for (String field; (field = json.nextField()) != null; ) {
      switch (field) {
        case "name" -> tensor = OutputTensor.named(json.text("an output's 'name'"));
        case "parameters" -> isBinary = readOutputParameters(json);
        default -> json.skip();
      }
    }
    if (tensor == null) {
      throw bad("an output has no 'name'");
    }
    return new Wanted(tensor, isBinary);
  }

  private static @Nullable Boolean readOutputParameters(JsonInput json) {
    json.requireObject("an output's 'parameters'");
    Boolean isBinary = null;
    for (String name; (name = json.nextField()) != null; ) {
      switch (name) {
        case "binary_data" -> isBinary = Parameters.truth(name, json.text(name));
        // Ignoring these would send a client other data than it expects.
        case "classification", "shared_memory_region" ->
            throw bad(
                "the parameter " + quote(name) + " needs an extension that this server lacks");
        default -> json.skip();
      }
    }
    return isBinary;
  }

  private void chooseOutputs() {
    if (outputs.isEmpty()) {
      outputs.add(new Wanted(new OutputTensor.Values(Output.PREDICTION), null));
      if (parameters.reasons() > 0) {
        outputs.add(new Wanted(OutputTensor.Reasons.NAMES, null));
        outputs.add(new Wanted(OutputTensor.Reasons.CONTRIBUTIONS, null));
      }
    }
    boolean wantsReasons = false;
    for (Wanted output : outputs) {
      if (output.tensor() instanceof OutputTensor.Values values) {
        parameters.addOutput(values.output());
      } else {
        wantsReasons = true;
      }
    }
    if (wantsReasons != parameters.reasons() > 0) {
      parameters.setReasons(wantsReasons ? DEFAULT_REASONS : 0);
    }
  }

  private InputRows rows(RequestCells cells, Incoming request) {
    InputTensor first = inputs.getFirst();
    if (inputs.size() > 1 || isOneFeature(first, request)) {
      return columns(cells, request.limits());
    }
    boolean isOneRow = first.isVector() && request.signature().features().size() > 1;
    long rowCount = isOneRow ? 1 : first.length();
    long width = isOneRow ? first.length() : first.width();
    request.limits().checkRows(rowCount);
    RequestLimits.checkColumns(width);
    return new InputRows.Grid(cells, first.firstCell(), (int) rowCount, (int) width, List.of());
  }

  /// A lone tensor is the matrix of all features, whatever its name, unless it is a feature's. The
  /// made-up names of a model without any do not count, as `0` is a common name for a matrix.
  private static boolean isOneFeature(InputTensor tensor, Incoming request) {
    if (tensor.width() != 1) {
      return false;
    }
    Signature model = request.signature();
    return model.isNamed() && model.find(tensor.name()) != Signature.UNKNOWN;
  }

  private InputRows columns(RequestCells cells, RequestLimits limits) {
    InputTensor first = inputs.getFirst();
    List<String> names = new ArrayList<>(inputs.size());
    List<Integer> starts = new ArrayList<>(inputs.size());
    for (InputTensor input : inputs) {
      if (input.width() != 1) {
        throw input.bad("has the shape " + input.shape() + ", but a feature has one value a row");
      }
      if (input.length() != first.length()) {
        throw input.bad(
            "has %s, but %s has %d"
                .formatted(count(input.length(), "row"), quote(first.name()), first.length()));
      }
      names.add(input.name());
      starts.add(input.firstCell());
    }
    limits.checkRows(first.length());
    return new InputRows.Columns(cells, (int) first.length(), names, starts);
  }
}
