package dev.cordwood.bench.server;

import dev.cordwood.bench.support.Python;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;

/// A server in a process of its own, on the loopback address.
final class ServerProcess implements AutoCloseable {
  /// The first run of `bin/cordwood` builds it.
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  final InetSocketAddress address;

  private final Process process;
  private final Path log;

  private ServerProcess(Function<String, List<String>> commandForPort) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      this.address = (InetSocketAddress) free.getLocalSocketAddress();
    }
    this.log = Files.createTempFile("cordwood-server", ".log");
    ProcessBuilder builder = new ProcessBuilder(commandForPort.apply("" + address.getPort()));
    builder.environment().put("OMP_NUM_THREADS", "1");
    this.process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!isReady()) {
      if (!process.isAlive() || System.nanoTime() - end > 0) {
        String output = Files.readString(log);
        close();
        throw new IOException(builder.command() + " did not get ready:\n" + output);
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }

  static ServerProcess cordwood(Path model, int threads) throws IOException {
    String install = System.getProperty("cordwood.bench.command", "cli/target/cordwood");
    String command = Path.of(install, "bin", "cordwood").toString();
    return new ServerProcess(
        port -> List.of(command, "serve", "" + model, "--port", port, "--threads", "" + threads));
  }

  /// With the collector that the command's launcher chooses.
  static ServerProcess constant(int threads) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    String main = ConstantServer.class.getName();
    return new ServerProcess(
        port ->
            List.of(java, "-XX:+UseSerialGC", "-Xmn48m", "-cp", classes, main, port, "" + threads));
  }

  static ServerProcess fastApi(Path model, int workers) throws IOException {
    return new ServerProcess(
        port -> Python.FASTAPI.command("fastapi_server.py", "" + model, port, "" + workers));
  }

  /// That of all its threads and child processes so far.
  Duration processorTime() {
    return family()
        .flatMap(each -> each.info().totalCpuDuration().stream())
        .reduce(Duration.ZERO, Duration::plus);
  }

  /// NaN on other systems than Linux.
  double residentMebibytes() {
    try (Stream<String> lines = Files.lines(Path.of("/proc", "" + process.pid(), "status"))) {
      return lines
          .filter(line -> line.startsWith("VmRSS"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException notLinux) {
      return Double.NaN;
    }
  }

  @Override
  public void close() throws IOException {
    family().toList().forEach(ProcessHandle::destroy);
    process.onExit().join();
    Files.delete(log);
  }

  private Stream<ProcessHandle> family() {
    return Stream.concat(Stream.of(process.toHandle()), process.descendants());
  }

  private boolean isReady() {
    try {
      URI ping = URI.create("http://127.0.0.1:" + address.getPort() + "/ping");
      return ((HttpURLConnection) ping.toURL().openConnection()).getResponseCode() == 200;
    } catch (IOException notListening) {
      return false;
    }
  }
}
