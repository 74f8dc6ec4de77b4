package dev.cordwood.server.invocations;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.engine.Output;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.protocol.ResultType;
import dev.cordwood.server.scoring.Answer;
import dev.cordwood.server.scoring.OutputSpelling;
import dev.cordwood.server.scoring.ScoringRequest;
import dev.cordwood.table.cells.CsvText;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;

/// Writes the answer to an invocation, as JSON or as CSV without a header line.
record Invocation(ScoringRequest question, boolean wantsCsv) implements Protocol.Inference {
  private static final String VERSION_HEADER = "Cordwood-Model-Version";

  @Override
  public Reply write(Answer answer, Bytes body) {
    if (!wantsCsv) {
      return Reply.json(body, json -> writeFields(answer, json));
    }
    for (int row = 0; row < answer.rowCount; row++) {
      body.write(ByteBuffer.wrap((String.join(",", cellsOf(answer, row)) + "\n").getBytes(UTF_8)));
    }
    return new Reply(
        Invocations.CSV + "; charset=utf-8",
        body,
        Map.of(VERSION_HEADER, answer.signature.version()));
  }

  private void writeFields(Answer answer, JsonGenerator json) {
    for (Output output : question.outputs()) {
      json.writeArrayPropertyStart(
          output == Output.PREDICTION ? "predictions" : OutputSpelling.of(output));
      writeRows(answer, output, json);
      json.writeEndArray();
    }
    if (answer.reasonWidth > 0) {
      json.writeArrayPropertyStart("reasons");
      for (int row = 0; row < answer.rowCount; row++) {
        writeReasons(answer, row, json);
      }
      json.writeEndArray();
    }
    json.writeStringProperty("model_version", answer.signature.version());
  }

  /// A row of one value is not a list.
  private static void writeRows(Answer answer, Output output, JsonGenerator json) {
    ResultType type = ResultType.of(output, answer.signature);
    float[] values = answer.values(output);
    int width = answer.width(output);
    for (int row = 0; row < answer.rowCount; row++) {
      if (width != 1) {
        json.writeStartArray();
      }
      for (int column = 0; column < width; column++) {
        type.write(values[row * width + column], answer.signature, json);
      }
      if (width != 1) {
        json.writeEndArray();
      }
    }
  }

  private static void writeReasons(Answer answer, int row, JsonGenerator json) {
    json.writeStartArray();
    int first = row * answer.reasonWidth;
    int end = first + answer.reasonCount(row);
    for (int place = first; place < end; place++) {
      json.writeStartObject();
      json.writeStringProperty("feature", answer.reasonName(place));
      json.writeNumberProperty("contribution", answer.reasonValues()[place]);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private List<String> cellsOf(Answer answer, int row) {
    List<String> cells = new ArrayList<>();
    for (Output output : question.outputs()) {
      ResultType type = ResultType.of(output, answer.signature);
      int width = answer.width(output);
      for (int column = 0; column < width; column++) {
        String text = type.text(answer.values(output)[row * width + column], answer.signature);
        cells.add(CsvText.of(text));
      }
    }
    for (int place = row * answer.reasonWidth; place < (row + 1) * answer.reasonWidth; place++) {
      cells.add(CsvText.of(answer.reasonName(place)));
      cells.add(Float.toString(answer.reasonValues()[place]));
    }
    return cells;
  }
}
