package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.http.Route.Endpoint;
import dev.cordwood.server.invocations.Invocations;
import dev.cordwood.server.limits.Bytes;
import dev.cordwood.server.limits.ReplyStatus;
import dev.cordwood.server.limits.RequestFailure;
import dev.cordwood.server.metrics.PrometheusText;
import dev.cordwood.server.openinference.OpenInference;
import dev.cordwood.server.protocol.Protocol;
import dev.cordwood.server.protocol.Reply;
import dev.cordwood.server.scoring.ServedModel;
import dev.cordwood.server.scoring.Signature;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/// Admits a request or refuses it, and sends it to its endpoint.
final class RequestHandler extends Handler.Abstract.NonBlocking {
  private static final Protocol OPEN_INFERENCE = new OpenInference();
  private static final Protocol INVOCATIONS = new Invocations();

  private final Service service;
  private final String serverVersion;
  private final @Nullable BearerToken token;
  private final BearerToken rehearsalToken;

  RequestHandler(
      Service service, String serverVersion, @Nullable BearerToken token, BearerToken rehearsal) {
    this.service = service;
    this.serverVersion = serverVersion;
    this.token = token;
    this.rehearsalToken = rehearsal;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    Route route = Route.of(Objects.requireNonNullElse(request.getHttpURI().getDecodedPath(), ""));
    Protocol protocol = route.endpoint() == Endpoint.INVOKE ? INVOCATIONS : OPEN_INFERENCE;
    Exchange exchange = new Exchange(service, protocol, request, response, callback);
    exchange.attempt(() -> dispatch(route, exchange));
    return true;
  }

  private void dispatch(Route route, Exchange exchange) {
    ServedModel model = service.catalog.find(route.model());
    if (route.isInference()) {
      exchange.countIn(model == null ? service.unmatched : model.metrics());
    }
    admit(route, exchange);
    switch (route.endpoint()) {
      case INFER, INVOKE ->
          new InferenceCall(service, exchange, found(model, route), route.version()).receive();
      case LIVE -> exchange.replyEmpty(ReplyStatus.OK);
      // The protocol says that a 4xx means false.
      case READY ->
          exchange.replyEmpty(isReady(route, model) ? ReplyStatus.OK : ReplyStatus.BAD_REQUEST);
      case PING ->
          exchange.replyEmpty(isReady(route, model) ? ReplyStatus.OK : ReplyStatus.UNAVAILABLE);
      case SERVER_METADATA ->
          exchange.reply(OpenInference.serverMetadata(serverVersion, new Bytes(exchange.account)));
      case MODEL_METADATA -> describe(found(model, route), route, exchange);
      case METRICS -> sendMetrics(exchange);
      case UNKNOWN ->
          throw new RequestFailure(
              ReplyStatus.NOT_FOUND,
              "there is no such endpoint; POST rows to /invocations, /models/NAME/invocations or"
                  + " /v2/models/NAME/infer");
    }
  }

  private void admit(Route route, Exchange exchange) {
    if (service.connections.isSurplus(exchange.connection())) {
      exchange.closeAfterReply();
      if (!route.isServerProbe()) {
        throw new RequestFailure(
            ReplyStatus.UNAVAILABLE,
            "the server has its " + service.limits.connections() + " connections; try again");
      }
    }
    if (!route.isServerProbe()) {
      checkAccess(route, exchange.request);
    }
    String method = exchange.request.getMethod();
    // MLflow and SageMaker's containers take a POST to /ping too.
    boolean isAllowed =
        switch (route.endpoint()) {
          case INFER, INVOKE -> method.equals("POST");
          case PING, UNKNOWN -> true;
          default -> method.equals("GET") || method.equals("HEAD");
        };
    if (!isAllowed) {
      String wanted = route.isInference() ? "POST" : "GET";
      exchange.replyHeaders().put(HttpHeader.ALLOW, wanted);
      throw new RequestFailure(ReplyStatus.WRONG_METHOD, "this endpoint takes " + wanted);
    }
  }

  private void checkAccess(Route route, Request request) {
    boolean isStarting = service.is(Service.Phase.STARTING);
    if (isStarting && rehearsalToken.admits(request.getHeaders().get(HttpHeader.AUTHORIZATION))) {
      return;
    }
    if (token != null && !token.admits(request.getHeaders().get(HttpHeader.AUTHORIZATION))) {
      throw new RequestFailure(
          ReplyStatus.UNAUTHORIZED, "the request needs the header 'Authorization: Bearer TOKEN'");
    }
    if (isStarting && (route.isInference() || route.endpoint() == Endpoint.MODEL_METADATA)) {
      throw new RequestFailure(ReplyStatus.UNAVAILABLE, "the server is still loading its models");
    }
  }

  private ServedModel found(@Nullable ServedModel model, Route route) {
    if (model == null) {
      throw service.catalog.notFound(route.model());
    }
    return model;
  }

  private boolean isReady(Route route, @Nullable ServedModel model) {
    if (!service.is(Service.Phase.READY)) {
      return false;
    }
    if (route.model() == null) {
      return true;
    }
    String live = Long.toString(found(model, route).version());
    return route.version() == null || route.version().equals(live);
  }

  private static void describe(ServedModel model, Route route, Exchange exchange) {
    Signature signature = model.signature(route.version());
    exchange.reply(
        OpenInference.modelMetadata(model.name(), signature, new Bytes(exchange.account)));
  }

  /// With a thousand models, the text takes too long for a thread that reads connections.
  private void sendMetrics(Exchange exchange) {
    Runnable send =
        () -> {
          Bytes body = new Bytes(exchange.account);
          body.write(ByteBuffer.wrap(service.metrics().getBytes(UTF_8)));
          exchange.reply(new Reply(PrometheusText.MEDIA_TYPE, body, Map.of()));
        };
    service.scrapes.submit(() -> exchange.attempt(send));
  }
}
