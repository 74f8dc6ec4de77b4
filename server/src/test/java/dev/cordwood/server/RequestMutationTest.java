package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.testkit.Depth;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/// An altered request is answered or refused. It never fails the server or its connection.
class RequestMutationTest {
  private static final List<String> PIECES =
      List.of(
          "null",
          "NaN",
          "-Infinity",
          "true",
          "[]",
          "{}",
          "[[",
          "]",
          "}",
          "\"",
          "\"\"",
          ",",
          ":",
          "\n",
          "\r",
          "\0",
          "\u00ff\u00ff\u00ff\u007f",
          "\u00ed\u00a0\u0080",
          "\\ud800",
          "-1",
          "0",
          "1e999",
          "0.5",
          "2147483648",
          "9223372036854775807",
          "18446744073709551615",
          "\"BYTES\"",
          "\"BOOL\"",
          "\"FP16\"",
          "\"UINT64\"",
          "\"label\"",
          "\"reasons\"",
          "\"shap\"",
          "\"data\":[1],",
          "\"shape\":[],",
          "\"inputs\":[],",
          "\"reason_class\":7,",
          "\"category_codes\":true,");

  /// Any binary tensors follow a `|`.
  private record Seed(String path, String type, String body) {}

  private static final String JSON = "application/json";
  private static final String INVOKE = "/models/%s/invocations?outputs=label";
  private static final String INFER = "/v2/models/%s/infer";

  private static final List<Seed> SEEDS =
      List.of(
          new Seed(
              INVOKE,
              JSON,
              "{'instances':[['basic',1.5,2],[1,null,-3e2]],'params':{'reasons':2,'outputs':['leaf']}}"),
          new Seed(
              INVOKE,
              JSON,
              "{'dataframe_records':[{'plan':'plus','months':1},{'support_calls':true}]}"),
          new Seed(
              INVOKE,
              JSON,
              "{'dataframe_split':{'columns':['plan','months','support_calls'],'data':[['a',1,2]]}}"),
          new Seed(
              INVOKE,
              JSON,
              "{'inputs':{'plan':['a','b'],'months':[[1],[2]],'support_calls':[3,4]}}"),
          new Seed(INVOKE, "text/csv", "plan,months,support_calls\n'basic',1.5,2\n,NA,3\n"),
          new Seed(
              INFER,
              JSON,
              "{'id':'a','inputs':[{'name':'x','shape':[2,3],'datatype':'FP32','data':[[0,1,2],[1,2.5,3]]}],'outputs':[{'name':'reasons'},{'name':'label','parameters':{'binary_data':true}}]}"),
          new Seed(
              INFER,
              JSON,
              "{'parameters':{'reasons':1},'inputs':[{'name':'plan','shape':[1],'datatype':'BYTES','parameters':{'binary_data_size':8}},{'name':'months','shape':[1,1],'datatype':'INT16','parameters':{'binary_data_size':2}},{'name':'support_calls','shape':[1],'datatype':'UINT8','data':[1]}]}|\4\0\0\0plus\7\0"),
          new Seed(
              INVOKE.formatted("model"),
              "text/csv",
              "x0,grade,shop,x1,x2,x3\n0.3,top,1,0.8,0,-0.6\n0,low,2,0.2,2,\n"),
          new Seed(
              INVOKE.formatted("counters"),
              JSON,
              "{'instances':[[0.35,'d',1,true,7]],'params':{'reasons':1}}"));

  @Test
  void neverGivesA500() {
    SplittableRandom random = new SplittableRandom(21);
    Set<Integer> statuses = new HashSet<>();
    try (TestServer server =
            TestServer.of(
                TestServer.CANCELLATION,
                Path.of("src/test/resources/cases/lgb-text-list-on-wrong-column/model.txt"),
                Path.of("../engine/src/test/resources/models/catboost/counters.cbm"));
        Client client = server.connect()) {
      for (int mutant = 0; mutant < Depth.cases(Integer.getInteger("mutants", 6000)); mutant++) {
        Seed seed = SEEDS.get(mutant % SEEDS.size());
        String body = seed.body.replace('\'', '"');
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
          body = mutated(body, random);
        }
        int jsonLength = body.contains("|") ? body.indexOf('|') : body.length();
        Received reply =
            client.post(
                seed.path.replace("%s", "cancellation"),
                body.replaceFirst("\\|", "").getBytes(ISO_8859_1),
                "Content-Type: " + seed.type,
                "Inference-Header-Content-Length: " + jsonLength);
        assertThat(reply.status()).as("%s%n%s", body, server.log).isIn(200, 400, 413);
        assertThat(reply.at()).isNotNull();
        statuses.add(reply.status());
      }
      assertThat(statuses).contains(200, 400);
      TestServer.await("no request is left", () -> server.metric("requests_in_flight") == 1);
    }
  }

  private static String mutated(String body, SplittableRandom random) {
    int start = random.nextInt(body.length() + 1);
    int end = Math.min(body.length(), start + random.nextInt(3));
    if (random.nextBoolean()) {
      // A whole token, so that the JSON often stays well-formed.
      while (start > 0 && "[{,:\n".indexOf(body.charAt(start - 1)) < 0) {
        start--;
      }
      for (end = start; end < body.length() && "]},:\n".indexOf(body.charAt(end)) < 0; ) {
        end++;
      }
    }
    String piece =
        switch (random.nextInt(6)) {
          case 0 -> "";
          case 1 -> Character.toString(random.nextInt(256));
          case 2 -> body.substring(random.nextInt(start + 1), start);
          default -> PIECES.get(random.nextInt(PIECES.size()));
        };
    return body.substring(0, start) + piece + body.substring(end);
  }
}
