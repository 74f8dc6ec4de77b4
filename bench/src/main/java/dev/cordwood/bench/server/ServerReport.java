package dev.cordwood.bench.server;

import dev.cordwood.bench.models.RowFile;
import dev.cordwood.bench.models.Workload;
import dev.cordwood.bench.server.Requests.Form;
import dev.cordwood.bench.support.Python;
import dev.cordwood.engine.Forest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/// Prints the server's figures of `docs/performance.md`.
@Command(name = "bin/bench server", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class ServerReport implements Callable<Integer> {
  @Option(
      names = "--soak",
      description = "Swap under load for this many seconds, and compare nothing.")
  private int soakSeconds;

  @Option(
      names = "--model",
      description =
          "An XGBoost model, with its rows beside it in NAME.rows. Default: the plain one.")
  private @Nullable Path givenModel;

  @Option(names = "--rows", split = ",", description = "The sizes of calls.")
  private List<Integer> sizes = List.of(1, 100);

  @Option(names = "--forms", split = ",", description = "How Cordwood gets them.")
  private List<Form> forms = List.of(Form.values());

  @Option(
      names = "--rate",
      description = "The fixed rate of one-row calls. Larger ones get a tenth.")
  private int rate = 1000;

  @Option(names = "--seconds", description = "Of each turn.")
  private double seconds = 2;

  @Option(names = "--warm-up", description = "Seconds of load before the first turn.")
  private int warmUpSeconds = 10;

  @Option(names = "--rounds", description = "Turns for each server.")
  private int rounds = 3;

  @Option(names = "--threads", description = "Of each server. The generator needs one processor.")
  private int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

  private ServerReport() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new ServerReport())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Path model = givenModel != null ? givenModel : Workload.PLAIN.model(Workload.PLAIN.features);
    String name = model.getFileName().toString().replaceFirst("\\.[^.]*$", "");
    float[] values =
        RowFile.read(
            givenModel != null
                ? model.resolveSibling(name + ".rows")
                : Workload.PLAIN.rowFile(false));
    if (soakSeconds > 0) {
      return soak(model, values) ? 0 : 1;
    }
    try (Forest forest = Forest.load(model)) {
      compare(model, new Requests(name, values, forest.featureCount()));
    }
    return 0;
  }

  private void compare(Path model, Requests requests) throws IOException {
    Optional<String> noPython = Python.FASTAPI.obstacle();
    noPython.ifPresent(remedy -> System.err.println("Skipping FastAPI: " + remedy));
    try (ServerProcess constant = ServerProcess.constant(threads);
        ServerProcess cordwood = ServerProcess.cordwood(model, threads);
        ServerProcess python = noPython.isEmpty() ? ServerProcess.fastApi(model, threads) : null) {
      for (int rows : sizes) {
        LoadComparison comparison = new LoadComparison(requests, rows);
        comparison.add("Jetty's constant reply", constant, Form.INSTANCES);
        forms.forEach(form -> comparison.add("Cordwood", cordwood, form));
        if (python != null) {
          comparison.add("FastAPI and XGBoost", python, Form.INSTANCES);
        }
        Duration turn = Duration.ofMillis((long) (seconds * 1000));
        System.out.println(
            comparison.run(
                Duration.ofSeconds(warmUpSeconds), turn, rounds, rows == 1 ? rate : rate / 10));
      }
    }
  }

  private boolean soak(Path model, float[] values) throws IOException {
    Path folder = Files.createTempDirectory("cordwood-soak");
    try {
      return new Soak(model, values, folder).run(Duration.ofSeconds(soakSeconds), rate, threads);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
