package dev.cordwood.server.http;

import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.MemoryBudget;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.metrics.ModelMetrics;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import java.util.Arrays;
import java.util.Map;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/// One request, from its headers until its one reply has been written.
final class Exchange implements Callback {
  private static final HttpField JSON =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, Reply.JSON);

  final Request request;
  final Protocol protocol;
  final MemoryBudget.Account account;

  private final Service service;
  private final Response response;
  private final Callback done;
  private @Nullable ModelMetrics metrics;
  private boolean isBodyUnread = true;
  private boolean isClockStopped;

  Exchange(Service service, Protocol protocol, Request request, Response response, Callback done) {
    this.service = service;
    this.protocol = protocol;
    this.request = request;
    this.response = response;
    this.done = done;
    this.account = service.memory.open();
    service.begun.increment();
  }

  Connection connection() {
    return request.getConnectionMetaData().getConnection();
  }

  HttpFields.Mutable replyHeaders() {
    return response.getHeaders();
  }

  void countIn(ModelMetrics model) {
    metrics = model;
  }

  void leaveBody() {
    isBodyUnread = false;
  }

  /// Until the reply, the connection is silent because the server is at work.
  void stopClientsClock() {
    isClockStopped = true;
    service.connections.pause(connection());
    request.addIdleTimeoutListener(unused -> false);
  }

  void closeAfterReply() {
    replyHeaders().put(HttpFields.CONNECTION_CLOSE);
  }

  void replyEmpty(ReplyStatus status) {
    send(status, new Reply("text/plain", new Bytes(account), Map.of()));
  }

  void reply(Reply reply) {
    ContentCoding compression =
        ContentCoding.forReply(
            reply.body().size(),
            () -> request.getHeaders().getQualityCSV(HttpHeader.ACCEPT_ENCODING));
    if (compression == ContentCoding.IDENTITY) {
      send(ReplyStatus.OK, reply);
      return;
    }
    Bytes packed = new Bytes(account);
    compression.compress(reply.body(), packed);
    replyHeaders().put(HttpHeader.CONTENT_ENCODING, compression.headerValue());
    send(ReplyStatus.OK, new Reply(reply.mediaType(), packed, reply.headers()));
  }

  /// Runs a step that may refuse the request, or is the last and replies.
  void attempt(Runnable step) {
    try {
      step.run();
    } catch (RequestFailure refusal) {
      refuse(refusal);
    } catch (OutOfMemoryError full) {
      refuse(new RequestFailure(ReplyStatus.UNAVAILABLE, "the server is out of memory; try again"));
    } catch (RuntimeException | Error bug) {
      service.log.accept("warning: a request failed: " + bug + " at " + placeOf(bug));
      refuse(new RequestFailure(ReplyStatus.INTERNAL_ERROR, "the server failed; its log says why"));
    }
  }

  void refuse(RequestFailure refusal) {
    switch (refusal.status) {
      case UNAUTHORIZED -> replyHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
      case TOO_MANY_REQUESTS, UNAVAILABLE -> replyHeaders().put(HttpHeader.RETRY_AFTER, 1);
      default -> {}
    }
    // The request's own account may be what has run out.
    account.close();
    send(refusal.status, protocol.error(refusal, new Bytes(MemoryBudget.unlimited())));
  }

  @Override
  public void succeeded() {
    end();
    // Closing a socket with unread data resets it, and a client that is still sending would then
    // lose the reply. One that waits for "100 Continue" sends nothing.
    if (isBodyUnread && !request.getHeaders().contains(HttpHeader.EXPECT)) {
      Content.Source.consumeAll(
          request, Callback.from(InvocationType.NON_BLOCKING, done::succeeded, done::failed));
    } else {
      done.succeeded();
    }
  }

  @Override
  public void failed(Throwable cause) {
    end();
    done.failed(cause);
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }

  private void send(ReplyStatus status, Reply reply) {
    response.setStatus(status.code);
    HttpFields.Mutable headers = replyHeaders();
    if (reply.mediaType().equals(Reply.JSON)) {
      headers.add(JSON);
    } else {
      headers.add(HttpHeader.CONTENT_TYPE, reply.mediaType());
    }
    if (!reply.headers().isEmpty()) {
      reply.headers().forEach(headers::add);
    }
    if (service.is(Service.Phase.STOPPING)) {
      closeAfterReply();
    }
    if (metrics != null) {
      metrics.countRequest(status, System.nanoTime() - request.getBeginNanoTime());
    }
    if (isClockStopped) {
      service.connections.resume(connection());
    }
    response.write(true, reply.body().asBuffer(), this);
  }

  private void end() {
    account.close();
    service.ended.increment();
  }

  private static String placeOf(Throwable bug) {
    StackTraceElement[] trace = bug.getStackTrace();
    return Arrays.asList(trace).subList(0, Math.min(3, trace.length)).toString();
  }
}
