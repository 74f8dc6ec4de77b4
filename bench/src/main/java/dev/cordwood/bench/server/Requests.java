package dev.cordwood.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;

/// Writes whole HTTP requests ahead of time, so that sending one costs the generator one call.
final class Requests {
  /// How the rows are sent.
  enum Form {
    INSTANCES("`instances`"),
    TENSOR("JSON tensor"),
    BINARY("binary tensor");

    final String title;

    Form(String title) {
      this.title = title;
    }
  }

  private final String inferPath;
  private final float[] values;
  private final int features;

  Requests(String model, float[] values, int features) {
    this.inferPath = "/v2/models/" + model + "/infer";
    this.values = values;
    this.features = features;
  }

  /// Requests with different rows.
  List<ByteBuffer> many(Form form, int count, int rows) {
    return IntStream.range(0, count).mapToObj(i -> one(form, i * rows, rows)).toList();
  }

  ByteBuffer tensor(int firstRow, int rows, List<String> outputs) {
    String asked = outputs.stream().map("{\"name\":\"%s\"}"::formatted).collect(joining(","));
    String body =
        "{\"inputs\":[{%s,\"data\":[%s]}]%s}"
            .formatted(
                tensorFields(rows),
                numbers(firstRow, rows),
                outputs.isEmpty() ? "" : ",\"outputs\":[" + asked + "]");
    return post(inferPath, "Content-Type: application/json", body);
  }

  private ByteBuffer one(Form form, int firstRow, int rows) {
    return switch (form) {
      case INSTANCES ->
          post(
              "/invocations",
              "Content-Type: application/json",
              IntStream.range(firstRow, firstRow + rows)
                  .mapToObj(row -> numbers(row, 1))
                  .collect(joining("],[", "{\"instances\":[[", "]]}")));
      case TENSOR -> tensor(firstRow, rows, List.of());
      case BINARY -> binary(firstRow, rows);
    };
  }

  private ByteBuffer binary(int firstRow, int rows) {
    ByteBuffer data = ByteBuffer.allocate(rows * features * Float.BYTES);
    data.order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .put(values, firstRow * features, rows * features);
    String json =
        "{\"inputs\":[{%s,\"parameters\":{\"binary_data_size\":%s}}],"
                .formatted(tensorFields(rows), data.capacity())
            + "\"parameters\":{\"binary_data_output\":true}}";
    return post(
        inferPath,
        "Inference-Header-Content-Length: " + json.length(),
        json + new String(data.array(), ISO_8859_1));
  }

  private String tensorFields(int rows) {
    return "\"name\":\"input\",\"shape\":[%s,%s],\"datatype\":\"FP32\"".formatted(rows, features);
  }

  private String numbers(int firstRow, int rows) {
    return IntStream.range(firstRow * features, (firstRow + rows) * features)
        .mapToObj(i -> Float.isNaN(values[i]) ? "null" : Float.toString(values[i]))
        .collect(joining(","));
  }

  private static ByteBuffer post(String path, String header, String body) {
    byte[] bytes =
        String.join(
                "\r\n",
                "POST " + path + " HTTP/1.1",
                "Host: localhost",
                header,
                "Content-Length: " + body.length(),
                "",
                body)
            .getBytes(ISO_8859_1);
    return ByteBuffer.allocateDirect(bytes.length).put(bytes).flip();
  }
}
