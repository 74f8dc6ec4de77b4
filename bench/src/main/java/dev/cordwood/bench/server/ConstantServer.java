package dev.cordwood.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;

/// Jetty, set up as `cordwood serve` sets it up, which discards each request's body and gives a
/// constant reply. No server on Jetty can be faster. It takes a port and a number of threads.
public final class ConstantServer extends Handler.Abstract.NonBlocking {
  private static final byte[] REPLY = "{\"predictions\":[0.5]}".getBytes(UTF_8);
  private static final HttpField JSON =
      new PreEncodedHttpField(HttpHeader.CONTENT_TYPE, "application/json");

  private ConstantServer() {}

  public static void main(String[] args) throws Exception {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setInputBufferSize(32 << 10);
    http.setHeaderCacheCaseSensitive(true);
    Server server = new Server();
    ServerConnector connector =
        new ServerConnector(server, 1, Integer.parseInt(args[1]), new HttpConnectionFactory(http));
    connector.setHost("127.0.0.1");
    connector.setPort(Integer.parseInt(args[0]));
    server.addConnector(connector);
    server.setDynamic(false);
    server.setHandler(new ConstantServer());
    server.start();
  }

  @Override
  public boolean handle(Request request, Response response, Callback done) {
    response.getHeaders().add(JSON);
    Content.Source.consumeAll(
        request,
        Callback.from(
            InvocationType.NON_BLOCKING,
            () -> response.write(true, ByteBuffer.wrap(REPLY), done),
            done::failed));
    return true;
  }
}
