package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.limits.RequestLimits;
import dev.cordwood.server.protocol.Incoming;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.scoring.Answer;
import dev.cordwood.server.scoring.ScoringRequest;
import dev.cordwood.server.scoring.ServedModel;
import dev.cordwood.server.scoring.Signature;
import java.net.URLDecoder;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.thread.Invocable;
import org.jspecify.annotations.Nullable;

/// Takes one request for scores through its steps: receive, parse, score and reply.
///
/// No thread waits for a client. A small request runs from start to end on the thread that read it,
/// since a change of thread would cost more than its score. All else goes to a [Lane].
final class InferenceCall implements Incoming {
  private static final int QUICK_BODY_BYTES = 128 << 10;

  private final Service service;
  private final Exchange exchange;
  private final Request request;
  private final ServedModel model;
  private final @Nullable String version;
  private final ContentCoding compression;
  private Bytes body;

  /// For the body to arrive, and then anew for the answer.
  private long deadline;

  private boolean isInLane;

  /// @throws RequestFailure if the headers alone are reason to refuse it
  InferenceCall(Service service, Exchange exchange, ServedModel model, @Nullable String version) {
    this.service = service;
    this.exchange = exchange;
    this.request = exchange.request;
    this.model = model;
    this.version = version;
    this.compression =
        ContentCoding.ofRequest(request.getHeaders().get(HttpHeader.CONTENT_ENCODING));
    this.body = new Bytes(exchange.account);
    this.deadline = request.getBeginNanoTime() + limits().timeout().toNanos();
    limits().checkBodyBytes(request.getLength());
  }

  /// Takes what has arrived, and either goes on or asks to be called again.
  void receive() {
    for (Content.Chunk chunk; (chunk = request.read()) != null; ) {
      if (Content.Chunk.isFailure(chunk)) {
        throw abandon(chunk.getFailure() instanceof TimeoutException);
      }
      boolean isLast = chunk.isLast();
      try {
        limits().checkBodyBytes((long) body.size() + chunk.remaining());
        body.write(chunk.getByteBuffer());
      } finally {
        chunk.release();
      }
      if (isLast) {
        received();
        return;
      }
    }
    if (System.nanoTime() - deadline > 0) {
      throw abandon(true);
    }
    request.demand(
        Invocable.from(
            Invocable.InvocationType.NON_BLOCKING, () -> exchange.attempt(this::receive)));
  }

  private RequestFailure abandon(boolean isLate) {
    exchange.leaveBody();
    exchange.closeAfterReply();
    return isLate
        ? new RequestFailure(ReplyStatus.TIMED_OUT, "the body did not arrive in time")
        : RequestFailure.bad("the body is cut short, or its chunks are malformed");
  }

  private void received() {
    exchange.leaveBody();
    if (compression == ContentCoding.IDENTITY && body.size() <= QUICK_BODY_BYTES) {
      parse();
    } else {
      moveTo(service.batches, this::parse);
    }
  }

  private void parse() {
    if (compression != ContentCoding.IDENTITY) {
      Bytes packed = body;
      body = new Bytes(exchange.account);
      compression.expand(packed, body, limits());
    }
    Protocol.Inference inference = exchange.protocol.read(this);
    ScoringRequest question = inference.question();
    if (question.explains()) {
      moveTo(service.explanations, () -> answer(inference));
    } else if (isInLane || model.isQuick(question)) {
      answer(inference);
    } else {
      moveTo(service.batches, () -> answer(inference));
    }
  }

  private void answer(Protocol.Inference inference) {
    Answer answer = model.answer(inference.question(), version, exchange.account, deadline);
    exchange.reply(inference.write(answer, new Bytes(exchange.account)));
  }

  private void moveTo(Lane lane, Runnable step) {
    if (!isInLane) {
      isInLane = true;
      deadline = System.nanoTime() + limits().timeout().toNanos();
      exchange.stopClientsClock();
    }
    Runnable unlessLate =
        () -> {
          if (System.nanoTime() - deadline > 0) {
            throw lane.overloaded();
          }
          step.run();
        };
    lane.submit(() -> exchange.attempt(unlessLate));
  }

  @Override
  public Bytes body() {
    return body;
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeaders().get(name);
  }

  @Override
  public void forEachQueryParameter(BiConsumer<String, String> action) {
    String query = request.getHttpURI().getQuery();
    if (query == null) {
      return;
    }
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      action.accept(decoded(parts[0]), parts.length == 2 ? decoded(parts[1]) : "");
    }
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException malformed) {
      throw RequestFailure.bad("the query has a malformed % escape");
    }
  }

  @Override
  public Signature signature() {
    return model.signature(version);
  }

  @Override
  public RequestLimits limits() {
    return service.limits;
  }

  @Override
  public MemoryBudget.Account account() {
    return exchange.account;
  }
}
