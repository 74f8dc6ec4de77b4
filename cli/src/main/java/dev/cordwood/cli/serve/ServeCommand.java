package dev.cordwood.cli.serve;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.common.ThreadsOption;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.server.ModelServer;
import dev.cordwood.server.ServerSettings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "serve", description = "Serves models over HTTP, and follows their files' changes.")
public final class ServeCommand implements Runnable {
  private static final int MAX_PORT = 65_535;
  private static final int MAX_TOKEN_BYTES = 4096;
  private static final int MAX_NAMES_SHOWN = 10;

  private final Streams streams;

  @Parameters(
      arity = "1..*",
      paramLabel = "MODEL",
      description = "A forest, or a folder of them. Each is named by its file, less the ending.")
  private List<Path> models = List.of();

  @Option(names = "--port", paramLabel = "N", description = "0 is any free one. Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Listen here; 0.0.0.0 is everywhere. Default: 127.0.0.1, this machine alone.")
  private String host = "127.0.0.1";

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Require this file's content as a bearer token, except of health probes.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--allow-new-features",
      description = "Take a new version of a model that adds, drops or reorders features.")
  private boolean allowsNewFeatures;

  @Mixin private LimitOptions limits;
  @Mixin private ThreadsOption threads;

  public ServeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    ServerSettings settings = settings();
    ModelServer server = new ModelServer(settings);
    List<String> names;
    try {
      names = Failure.checkingOptions(() -> server.serve(models));
    } catch (RuntimeException | Error failure) {
      server.close();
      throw failure;
    }
    // The JVM waits for this after SIGTERM or Ctrl-C, and then exits with the signal's usual code.
    Runtime.getRuntime().addShutdownHook(Thread.ofPlatform().unstarted(server::close));
    // On a line of its own, for the script that waits for it.
    streams.err().println(server.address());
    streams.say("serving " + described(names));
    if (!settings.host.isLoopbackAddress() && settings.token == null) {
      streams.warn("anyone who can reach this address can use the models; see --token-file");
    }

    new CompletableFuture<Void>().join();
  }

  private ServerSettings settings() {
    if (port < 0 || port > MAX_PORT) {
      throw Failure.wrongCall("--port must be from 0 to " + MAX_PORT + ", not " + port);
    }
    ServerSettings settings = new ServerSettings();
    settings.port = port;
    settings.threads = threads.count();
    settings.allowsNewFeatures = allowsNewFeatures;
    settings.version =
        Objects.requireNonNullElse(
            getClass().getPackage().getImplementationVersion(), "unpackaged");
    settings.log = streams::say;
    limits.applyTo(settings);
    ifGiven(tokenFile, file -> settings.token = tokenIn(file));
    try {
      settings.host = InetAddress.getByName(host);
    } catch (UnknownHostException unknown) {
      throw Failure.wrongCall("--host takes an address of this machine, not '" + host + "'");
    }
    return settings;
  }

  private static String tokenIn(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(MAX_TOKEN_BYTES + 1);
      String token = new String(content, ISO_8859_1).strip();
      if (content.length > MAX_TOKEN_BYTES || !token.matches("[!-~]+")) {
        throw Failure.badInput(
            "%s must hold one token of up to %d ASCII characters, without spaces"
                .formatted(file, MAX_TOKEN_BYTES));
      }
      return token;
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }

  private static String described(List<String> names) {
    return names.isEmpty() || names.size() > MAX_NAMES_SHOWN
        ? names.size() + " models"
        : String.join(", ", names);
  }
}
