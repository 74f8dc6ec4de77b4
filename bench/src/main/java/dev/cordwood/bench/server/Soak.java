package dev.cordwood.bench.server;

import static dev.cordwood.bench.support.MarkdownTable.number;
import static java.util.stream.Collectors.joining;

import dev.cordwood.bench.support.MarkdownTable;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.Output;
import dev.cordwood.engine.Scorer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Replaces a model's file each second under steady load. Every answer must have the bits that the
/// library gives for one of the models, in all its rows and outputs, and a version must always
/// stand for the same model.
final class Soak {
  private static final int VARIANTS = 3;
  private static final int CALLS = 512;
  private static final int MEMORY_SAMPLES = 10;
  private static final Pattern VERSION = Pattern.compile("\"model_version\":\"(\\d+)\"");
  private static final Pattern DATA = Pattern.compile("\"data\":\\[([^]]*)]");

  /// Most have one row. Some span several of the server's blocks, and some need SHAP values.
  private record Call(int firstRow, int rows, List<Output> outputs) {
    static Call number(int call) {
      int rows = call == 1 ? 1200 : call % 16 == 2 ? 10 : 1;
      return new Call(
          call, rows, List.of(Output.PREDICTION, call % 128 == 0 ? Output.SHAP : Output.MARGIN));
    }
  }

  private final List<Call> calls = IntStream.range(0, CALLS).mapToObj(Call::number).toList();
  private final float[] values;
  private final int features;
  private final Path folder;
  private final Path served;

  /// For each variant of the model, each call's results.
  private final List<List<float[]>> expected = new ArrayList<>();

  private final Map<String, Integer> variantOfVersion = new HashMap<>();
  private final AtomicInteger swaps = new AtomicInteger();
  private long wrong;

  Soak(Path model, float[] values, Path folder) {
    this.values = values;
    this.folder = folder;
    this.served = folder.resolve("soak.cord");
    try (Forest whole = Forest.load(model)) {
      this.features = whole.featureCount();
      for (int variant = 0; variant < VARIANTS; variant++) {
        try (Forest forest = whole.firstRounds(whole.roundCount() - variant)) {
          forest.save(folder.resolve("variant-" + variant));
          expected.add(answersOf(forest));
        }
      }
    }
  }

  /// Prints what happened, and says whether every request got its right answer.
  boolean run(Duration time, int rate, int threads) throws IOException {
    Requests source = new Requests("soak", values, features);
    List<ByteBuffer> requests =
        calls.stream().map(call -> source.tensor(call.firstRow, call.rows, namesOf(call))).toList();
    List<Double> memory = new CopyOnWriteArrayList<>();
    long sampleMillis = time.toMillis() / MEMORY_SAMPLES;
    swap();
    try (ServerProcess server = ServerProcess.cordwood(served, threads);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor()) {
      var unusedSwaps = timer.scheduleAtFixedRate(this::swap, 1, 1, TimeUnit.SECONDS);
      var unusedSamples =
          timer.scheduleAtFixedRate(
              () -> memory.add(server.residentMebibytes()),
              sampleMillis - 100,
              sampleMillis,
              TimeUnit.MILLISECONDS);
      LoadGenerator.Result result =
          LoadGenerator.run(server.address, requests, rate, time, this::check);
      print(result, memory);
      return result.lost() == 0 && wrong == 0 && variantOfVersion.size() > 1;
    }
  }

  private void print(LoadGenerator.Result result, List<Double> memory) {
    MarkdownTable table =
        new MarkdownTable(
            "Seconds:",
            "Files written:",
            "Versions that answered:",
            "Answers:",
            "Lost:",
            "Wrong or mixed:",
            "p50 µs:",
            "p99:",
            "p99.9:");
    table.add(
        number("%.0f", result.seconds()),
        "" + swaps,
        "" + variantOfVersion.size(),
        number("%,.0f", (double) result.answered()),
        "" + result.lost(),
        "" + wrong,
        number("%,.0f", result.micros(0.5)),
        number("%,.0f", result.micros(0.99)),
        number("%,.0f", result.micros(0.999)));
    System.out.println(table);
    System.out.println(
        "Resident MiB after each tenth: "
            + memory.stream().map(each -> number("%.0f", each)).collect(joining(", ")));
  }

  private void swap() {
    try {
      Path next = folder.resolve("next");
      Files.copy(folder.resolve("variant-" + swaps.getAndIncrement() % VARIANTS), next);
      Files.move(next, served, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void check(String reply, int call) {
    List<String> numbers = new ArrayList<>();
    for (Matcher data = DATA.matcher(reply); data.find(); ) {
      numbers.addAll(Arrays.asList(data.group(1).split(",", -1)));
    }
    float[] answer = new float[numbers.size()];
    for (int i = 0; i < answer.length; i++) {
      answer[i] = Float.parseFloat(numbers.get(i));
    }
    Matcher version = VERSION.matcher(reply);
    Integer variant =
        version.find()
            ? variantOfVersion.computeIfAbsent(
                version.group(1), unused -> variantThatGives(answer, call))
            : null;
    if (variant == null || !Arrays.equals(answer, expected.get(variant).get(call))) {
      wrong++;
    }
  }

  private @Nullable Integer variantThatGives(float[] answer, int call) {
    return IntStream.range(0, VARIANTS)
        .filter(variant -> Arrays.equals(answer, expected.get(variant).get(call)))
        .boxed()
        .findFirst()
        .orElse(null);
  }

  private List<float[]> answersOf(Forest forest) {
    Map<Output, Scorer> scorers = new EnumMap<>(Output.class);
    List<float[]> answers = new ArrayList<>();
    for (Call call : calls) {
      float[] rows =
          Arrays.copyOfRange(
              values, call.firstRow * features, (call.firstRow + call.rows) * features);
      float[] all = {};
      for (Output output : call.outputs) {
        Scorer scorer =
            scorers.computeIfAbsent(output, key -> Scorer.builder(forest).output(key).build());
        float[] out = new float[call.rows * scorer.outputWidth()];
        scorer.predict(rows, call.rows, out);
        all = Arrays.copyOf(all, all.length + out.length);
        System.arraycopy(out, 0, all, all.length - out.length, out.length);
      }
      answers.add(all);
    }
    scorers.values().forEach(Scorer::close);
    return answers;
  }

  private static List<String> namesOf(Call call) {
    return call.outputs.stream().map(output -> output.name().toLowerCase(Locale.ROOT)).toList();
  }
}
