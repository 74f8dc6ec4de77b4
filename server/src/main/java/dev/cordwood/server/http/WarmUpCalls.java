package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.scoring.ServedModel;
import dev.cordwood.server.scoring.Signature;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;

/// Sends the server made-up requests before it is ready. The engine warms its kernels, but the
/// first real caller would otherwise wait for the classes of HTTP and JSON to load and compile.
final class WarmUpCalls {
  private static final int REQUESTS_A_CONNECTION = 50;
  private static final int MAX_CONNECTIONS = 200;
  private static final int PATIENCE_MILLIS = 10_000;

  private final Signature signature;
  private final String name;
  private final String token;

  WarmUpCalls(ServedModel model, String token) {
    this.signature = model.signature(null);
    this.name = URLEncoder.encode(model.name(), UTF_8).replace("+", "%20");
    this.token = token;
  }

  void run(InetSocketAddress server, Duration time) throws IOException {
    List<byte[]> requests =
        List.of(
            post("/v2/models/" + name + "/infer", this::writeMatrix),
            post("/models/" + name + "/invocations", this::writeRecord));
    long end = System.nanoTime() + time.toNanos();
    for (int round = 0; round < MAX_CONNECTIONS && System.nanoTime() - end < 0; round++) {
      try (Socket socket = new Socket(server.getAddress(), server.getPort())) {
        socket.setSoTimeout(PATIENCE_MILLIS);
        socket.setTcpNoDelay(true);
        converse(requests, socket.getInputStream(), socket.getOutputStream());
      }
    }
  }

  /// A reply is small enough to come in one read, and what it says does not matter.
  private static void converse(List<byte[]> requests, InputStream in, OutputStream out)
      throws IOException {
    byte[] reply = new byte[1 << 16];
    for (int call = 0; call < REQUESTS_A_CONNECTION; call++) {
      out.write(requests.get(call % requests.size()));
      if (in.read(reply) < 0) {
        return;
      }
    }
  }

  private byte[] post(String path, Consumer<JsonGenerator> fields) {
    Bytes body = Reply.json(new Bytes(MemoryBudget.unlimited()), fields).body();
    String head =
        """
        POST %s HTTP/1.1\r
        Host: localhost\r
        Authorization: Bearer %s\r
        Content-Type: application/json\r
        Content-Length: %s\r
        \r
        """
            .formatted(path, token, body.size());
    return (head + new String(body.array(), 0, body.size(), ISO_8859_1)).getBytes(ISO_8859_1);
  }

  private void writeMatrix(JsonGenerator json) {
    int count = signature.features().size();
    json.writeArrayPropertyStart("inputs").writeStartObject();
    json.writeStringProperty("name", "input").writeStringProperty("datatype", "FP32");
    json.writeArrayPropertyStart("shape").writeNumber(1).writeNumber(count).writeEndArray();
    json.writeArrayPropertyStart("data");
    for (int feature = 0; feature < count; feature++) {
      writeValue(feature, json);
    }
    json.writeEndArray().writeEndObject().writeEndArray();
  }

  private void writeRecord(JsonGenerator json) {
    json.writeArrayPropertyStart("dataframe_records").writeStartObject();
    for (int feature = 0; feature < signature.features().size(); feature++) {
      json.writeName(signature.features().get(feature));
      writeValue(feature, json);
    }
    json.writeEndObject().writeEndArray();
  }

  /// A made-up value must not help to settle which features own a model's labels.
  private void writeValue(int feature, JsonGenerator json) {
    if (signature.kindOf(feature) == Signature.FeatureKind.NUMBERS) {
      json.writeNumber(feature % 2 == 0 ? Float.toString(feature / -7f) : "" + feature);
    } else {
      json.writeNull();
    }
  }
}
