package dev.cordwood.buffers;

import static dev.cordwood.buffers.BitsModel.FEATURES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.cordwood.buffers.agrona.ReplyHandler;
import dev.cordwood.buffers.agrona.RequestError;
import dev.cordwood.buffers.agrona.ScoringAgent;
import dev.cordwood.buffers.agrona.ScoringClient;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.LiveScorer;
import dev.cordwood.engine.Output;
import dev.cordwood.testkit.Allocations;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.OneToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("ThreadPriorityCheck") // The yields only save time.
class ScoringAgentTest {
  /// Keeps each reply as a line of text.
  private static class Transcript implements ReplyHandler {
    final List<String> lines = new ArrayList<>();

    @Override
    public void onScores(long id, DirectBuffer buffer, int offset, int count) {
      float[] scores = new float[count];
      for (int i = 0; i < count; i++) {
        scores[i] = buffer.getFloat(offset + i * Float.BYTES);
      }
      lines.add(id + " " + Arrays.toString(scores));
    }

    @Override
    public void onError(long id, RequestError error, String text) {
      lines.add(id + " " + error + " " + text);
    }
  }

  @AutoClose private final LiveScorer live = live(BitsModel.load(), Output.PREDICTION);
  private final RingBuffer requests = new ManyToOneRingBuffer(memory(1 << 14));
  private final RingBuffer replies = new OneToOneRingBuffer(memory(1 << 10));
  private final Transcript transcript = new Transcript();
  private final ScoringClient client = new ScoringClient(requests, replies, FEATURES, transcript);
  private final ScoringAgent agent = new ScoringAgent(live, requests, replies, 8);

  @Test
  void waitingRequestsShareABatchUpToItsLimit() {
    // These have 1, 2, 3, 4 and 0 rows.
    IntStream.rangeClosed(1, 5).forEach(id -> assertThat(offer(id)).isTrue());
    assertThat(List.of(agent.doWork(), agent.doWork(), agent.doWork())).containsExactly(3, 2, 0);
    client.poll();
    assertThat(transcript.lines).isEqualTo(expected(IntStream.rangeClosed(1, 5)));
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "0, -1", "1, 5"})
  void aReplyThatCountsMoreThanItHoldsIsSkipped(int status, int count) {
    UnsafeBuffer reply = new UnsafeBuffer(new byte[20]);
    reply.putInt(8, status);
    reply.putInt(12, count);
    assertThat(replies.write(3, reply, 0, reply.capacity())).isTrue();
    assertThatIllegalStateException()
        .isThrownBy(client::poll)
        .withMessage("a message of 20 bytes with the count " + count + " is no reply");
    assertThat(client.poll()).isZero();
    assertThat(transcript.lines).isEmpty();
  }

  @Test
  void aFullReplyRingHoldsRequestsBackAndAnotherAgentCanTakeOver() {
    int offered = 0;
    while (offer(offered)) {
      offered++;
      agent.doWork();
    }
    assertThat(agent.doWork()).isZero();
    agent.onClose();

    ScoringAgent successor = new ScoringAgent(live, requests, replies);
    while (transcript.lines.size() < offered) {
      client.poll();
      successor.doWork();
    }
    assertThat(transcript.lines).isEqualTo(expected(IntStream.range(0, offered)));
    assertThat(requests.size()).isZero();
  }

  @Test
  void aProducerThatDiesInMidOfferStopsNoOther() {
    ScoringAgent impatient = new ScoringAgent(live, requests, replies, 8, Duration.ofMillis(1));
    offer(1);
    requests.tryClaim(1, 100);
    offer(2);
    while (transcript.lines.size() < 2) {
      impatient.doWork();
      client.poll();
    }
    assertThat(transcript.lines).isEqualTo(expected(IntStream.of(1, 2)));
    assertThat(requests.size()).isZero();
  }

  @Test
  void norDoesAnAgentThatDiesInMidBatch() throws InterruptedException {
    replies.tryClaim(3, 20);
    offer(1);
    agent.doWork();
    while (client.poll() == 0) {
      Thread.sleep(10);
    }
    assertThat(transcript.lines).isEqualTo(expected(IntStream.of(1)));
  }

  @Test
  void concurrentSendersGetEveryReplyOnceAndInOrderThroughSwaps() {
    int each = 10_000;
    List<Throwable> errors = new CopyOnWriteArrayList<>();
    try (AgentRunner runner =
        new AgentRunner(new YieldingIdleStrategy(), errors::add, null, agent)) {
      AgentRunner.startOnThread(runner);
      for (int first : new int[] {0, each}) {
        Thread.ofPlatform().daemon().start(() -> offerAll(first, first + each));
      }
      while (transcript.lines.size() < 2 * each) {
        if (client.poll() == 0) {
          Thread.yield();
        } else if (live.version() < transcript.lines.size() / 500) {
          live.swap(BitsModel.load());
        }
      }
    }
    assertThat(errors).isEmpty();
    assertThat(transcript.lines.stream().filter(line -> idOf(line) < each).toList())
        .isEqualTo(expected(IntStream.range(0, each)));
    assertThat(transcript.lines.stream().filter(line -> idOf(line) >= each).toList())
        .isEqualTo(expected(IntStream.range(each, 2 * each)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9 |  44 |  1 | 7 | 77 MALFORMED message type 9 is no request
          1 |   0 |  1 | 7 | -1 MALFORMED the request ends inside its header, after 0 bytes
          1 |  15 |  1 | 7 | 77 MALFORMED the request ends inside its header, after 15 bytes
          1 |  40 |  1 | 6 | 77 MALFORMED the rows have 6 values, and the model takes 7
          1 |  44 |  2 | 7 | 77 MALFORMED 28 bytes of values are not 2 rows
          2 |  44 |  1 | 7 | 77 MALFORMED 28 bytes of values are not 1 rows
          1 |  44 | -1 | 7 | 77 MALFORMED 28 bytes of values are not -1 rows
          1 |  16 | 1073741824 | 7 | 77 MALFORMED 0 bytes of values are not 1073741824 rows
          1 | 268 |  9 | 7 | 77 TOO_LARGE the request has 9 rows, and the limit is 8
          """)
  void aBadRequestGetsAnErrorAndItsNeighboursTheirScores(
      int type, int length, int rowCount, int featureCount, String reply) {
    UnsafeBuffer message = new UnsafeBuffer(new byte[300]);
    message.putLong(0, 77);
    message.putInt(8, rowCount);
    message.putInt(12, featureCount);
    assertThat(offer(1) && requests.write(type, message, 0, length) && offer(2)).isTrue();
    assertThat(agent.doWork()).isEqualTo(3);
    client.poll();
    assertThat(transcript.lines).containsExactly(expected(1), reply, expected(2));
  }

  @Test
  void randomMessagesEachGetOneReplyThroughATinyRing() {
    RingBuffer tiny = new OneToOneRingBuffer(memory(256));
    ScoringAgent cramped = new ScoringAgent(live, requests, tiny);
    ScoringClient reader = new ScoringClient(requests, tiny, FEATURES, transcript);
    SplittableRandom random = new SplittableRandom(1);
    UnsafeBuffer message = new UnsafeBuffer(new byte[200]);
    int count = 5000;
    for (int id = 0; transcript.lines.size() < count; cramped.doWork(), reader.poll()) {
      do {
        random.nextBytes(message.byteArray());
        message.putLong(0, id);
        message.putInt(8, random.nextInt(-1, 7));
        message.putInt(12, random.nextInt(6, 8));
      } while (id < count
          && requests.write(random.nextInt(1, 4), message, 0, 16 + 28 * random.nextInt(7))
          && ++id < count);
    }
    assertThat(transcript.lines.stream().map(ScoringAgentTest::idOf).toList())
        .isEqualTo(IntStream.range(0, count).boxed().toList());
    assertThat(String.join("\n", transcript.lines)).contains("MALFORMED", "TOO_LARGE", ".0]");
  }

  @Test
  void aClosedScorerStillLeavesNoRequestUnanswered() {
    assertThat(offer(1) && offer(2)).isTrue();
    live.close();
    assertThatIllegalStateException().isThrownBy(agent::doWork);
    client.poll();
    assertThat(transcript.lines).containsExactly("1 SCORER_FAILED ", "2 SCORER_FAILED ");
  }

  @Test
  void severalResultsARowGoToTheirOwnRequests() {
    try (LiveScorer leaves = live(BitsModel.load(), Output.LEAF)) {
      assertThat(client.offer(1, new float[] {2e9f, 0, 0, 0, 0, 0, 0}, 1)).isTrue();
      assertThat(client.offer(2, new float[] {0, 0, 0, 0, 0, 0, 2e9f}, 1)).isTrue();
      new ScoringAgent(leaves, requests, replies).doWork();
    }
    client.poll();
    assertThat(transcript.lines)
        .containsExactly(
            "1 [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]", "2 [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]");
  }

  @Test
  void floatsAreRefusedWhereTheyWouldRoundAHash() {
    String catboost =
        """
        {"features_info":{"categorical_features":[
        {"feature_index":0,"flat_feature_index":0,"values":[1234567891]}]},
        "oblivious_trees":[{"leaf_values":[1,2],"splits":[
        {"split_type":"OneHotFeature","split_index":0,"cat_feature_index":0,"value":1234567891}]}]}
        """;
    try (LiveScorer hashed = live(Forest.load(catboost.getBytes(UTF_8)), Output.MARGIN)) {
      ScoringClient narrow = new ScoringClient(requests, replies, 1, transcript);
      assertThat(narrow.offer(1, new float[] {(float) 1234567891L}, 1)).isTrue();
      assertThat(narrow.offer(2, new double[] {1234567891}, 1)).isTrue();
      new ScoringAgent(hashed, requests, replies).doWork();
    }
    client.poll();
    assertThat(transcript.lines)
        .containsExactly(
            "1 MALFORMED the model reads hashes of labels, which need doubles", "2 [2.0]");
  }

  @Test
  void aRowThatAPipelineRefusesFailsOnlyItsOwnRequest() {
    String pmml =
        """
        <PMML version='4.4'><DataDictionary><DataField name='x' optype='continuous' dataType='double'>
        <Interval closure='closedClosed' leftMargin='0' rightMargin='9'/></DataField></DataDictionary>
        <TreeModel functionName='regression'><MiningSchema><MiningField name='x'/></MiningSchema>
        <Node><True/><Node score='1'><SimplePredicate field='x' operator='lessThan' value='5'/></Node>
        <Node score='2'><True/></Node></Node></TreeModel></PMML>
        """;
    try (LiveScorer checked = live(Forest.load(pmml.getBytes(UTF_8)), Output.PREDICTION)) {
      ScoringClient narrow = new ScoringClient(requests, replies, 1, transcript);
      assertThat(narrow.offer(1, new float[] {7}, 1)).isTrue();
      assertThat(narrow.offer(2, new float[] {3, 10}, 2)).isTrue();
      assertThat(narrow.offer(3, new float[0], 0)).isTrue();
      assertThat(narrow.offer(4, new float[] {8, 4, 6}, 3)).isTrue();
      assertThat(new ScoringAgent(checked, requests, replies).doWork()).isEqualTo(4);
    }
    client.poll();
    assertThat(transcript.lines)
        .containsExactly("1 [2.0]", "2 MALFORMED ", "3 []", "4 [2.0, 1.0, 2.0]");
  }

  @Test
  void wrongCallsAreRefusedBeforeAnythingIsSent() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> client.offer(1, new float[13], 2))
        .withMessage("13 values do not hold 2 rows of 7");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> client.offer(1, new float[700], 100))
        .withMessage("100 rows take 2816 bytes, and the ring carries messages of up to 2048");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ScoringAgent(live, requests, new OneToOneRingBuffer(memory(128))))
        .withMessageStartingWith("a reply for one row takes 20 bytes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ScoringAgent(live, requests, replies, 0))
        .withMessageStartingWith("maxBatchRows must be from 1");
    assertThat(requests.size()).isZero();
  }

  @Test
  void aWarmRoundTripAllocatesNothing() {
    int[] scored = new int[1];
    ScoringClient counting =
        new ScoringClient(
            requests,
            replies,
            FEATURES,
            new Transcript() {
              @Override
              public void onScores(long id, DirectBuffer buffer, int offset, int count) {
                scored[0] += count;
              }
            });
    float[] rows = new float[4 * FEATURES];
    Allocations.assertNoneOnceWarm(
        100,
        () -> {
          counting.offer(1, rows, 4);
          agent.doWork();
          counting.poll();
        });
    assertThat(scored[0]).isGreaterThanOrEqualTo(396);
  }

  private void offerAll(int firstId, int endId) {
    for (int id = firstId; id < endId; id++) {
      while (!offer(id)) {
        Thread.yield();
      }
    }
  }

  private boolean offer(int id) {
    double[] rows = rowsOf(id);
    float[] floats = new float[rows.length];
    IntStream.range(0, rows.length).forEach(i -> floats[i] = (float) rows[i]);
    return id % 2 == 0 ? client.offer(id, floats, id % 5) : client.offer(id, rows, id % 5);
  }

  /// Up to four rows, of floats for an even id.
  private static double[] rowsOf(int id) {
    return BitsModel.rows(id, id % 5, id % 2 == 0);
  }

  private static String expected(int id) {
    return id + " " + Arrays.toString(BitsModel.answers(rowsOf(id)));
  }

  private static List<String> expected(IntStream ids) {
    return ids.mapToObj(ScoringAgentTest::expected).toList();
  }

  private static int idOf(String line) {
    return Integer.parseInt(line.substring(0, line.indexOf(' ')));
  }

  private static LiveScorer live(Forest forest, Output output) {
    return LiveScorer.builder().scorer(scorer -> scorer.output(output).warmUp(false)).build(forest);
  }

  private static UnsafeBuffer memory(int capacity) {
    return new UnsafeBuffer(
        ByteBuffer.allocateDirect(capacity + RingBufferDescriptor.TRAILER_LENGTH));
  }
}
