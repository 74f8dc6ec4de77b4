package dev.cordwood.bench.jobs;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.support.Python;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// This checkout's command and the last release's, and the [Contender]s that they and the peers
/// make. All run on one Java.
record Installs(Path current, Optional<Path> release, Path javaHome) {
  private static final String CACHE = "CORDWOOD_CACHE";

  /// Makes the class cache now, so that its making disturbs no turn.
  void prepare() throws IOException {
    ProcessBuilder maker = new ProcessBuilder(current.resolve("bin/make-class-cache").toString());
    maker.environment().putAll(environment(cacheFolder()));
    Contender.outputOf(maker);
  }

  List<Contender> printingTheVersion() {
    List<Contender> all = new ArrayList<>();
    List<String> call = List.of("--version");
    release.ifPresent(home -> all.add(command("Release", home, "off", call, Optional.empty())));
    all.add(command("Cordwood", current, cacheFolder(), call, Optional.empty()));
    all.add(command("Cordwood, first use", current, "off", call, Optional.empty()));
    return all;
  }

  List<Contender> scoring(String model, String data) {
    Path answers = ModelFolder.resolve("answers-python.parquet");
    List<String> script = Python.TRAINERS.command("job_script.py", model, data, answers.toString());
    List<Contender> all = new ArrayList<>();
    all.add(new Contender("Python", script, Map.of(), Optional.of(answers)));
    all.add(score("Cordwood", current, cacheFolder(), model, data));
    all.add(score("Cordwood, first use", current, "off", model, data));
    release.ifPresent(home -> all.add(score("Release", home, "off", model, data)));
    return all;
  }

  /// The settings are those of `job_training.py`.
  List<Contender> training(String data) {
    String saved = ModelFolder.resolve("trained.txt").toString();
    List<String> script = Python.TRAINERS.command("job_training.py", data, saved);
    List<String> call =
        new ArrayList<>(
            List.of("train", data, "-o", ModelFolder.resolve("trained.cord").toString()));
    call.addAll(List.of("--target=y", "--rounds=100", "--max-leaves=63", "--threads=2", "--quiet"));
    List<Contender> all = new ArrayList<>();
    all.add(new Contender("Python", script, Map.of(), Optional.empty()));
    all.add(command("Cordwood", current, cacheFolder(), call, Optional.empty()));
    all.add(command("Cordwood, first use", current, "off", call, Optional.empty()));
    release.ifPresent(home -> all.add(command("Release", home, "off", call, Optional.empty())));
    return all;
  }

  /// `options` are for Cordwood's JVMs.
  List<Contender> callingALibrary(String model, String rows, List<String> options)
      throws IOException {
    // A JVM opens its jars in order, until it has found what it needs.
    Stream<String> peers =
        ownClassPath()
            .sorted(Comparator.comparing(entry -> !entry.matches(".*(xgboost|peers|logging).*")));
    List<Contender> all = new ArrayList<>();
    all.add(program("xgboost4j", List.of(), peers, FirstAnswers.OfXgboost.class, model, rows));
    Class<?> ours = FirstAnswers.OfCordwood.class;
    all.add(program("Cordwood", options, engineOf(current), ours, model, rows));
    if (release.isPresent()) {
      all.add(program("Release", options, engineOf(release.get()), ours, model, rows));
    }
    return all;
  }

  private Contender score(String name, Path home, String cache, String model, String data) {
    Path answers = answersOf(name, ".parquet");
    List<String> call = List.of("score", model, data, "-o", answers.toString());
    return command(name, home, cache, call, Optional.of(answers));
  }

  private Contender command(
      String name, Path home, String cache, List<String> call, Optional<Path> answers) {
    List<String> words = new ArrayList<>(call);
    words.addFirst(home.resolve("bin/cordwood").toString());
    return new Contender(name, words, environment(cache), answers);
  }

  private Contender program(
      String name,
      List<String> options,
      Stream<String> libraries,
      Class<?> main,
      String model,
      String rows) {
    Path answers = answersOf(name, ".floats");
    String classPath =
        Stream.concat(ownClassPath().limit(1), libraries)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> words = new ArrayList<>(List.of(javaHome.resolve("bin/java").toString()));
    words.addAll(options);
    words.addAll(List.of("-cp", classPath, main.getName(), model, rows, answers.toString()));
    return new Contender(name, words, Map.of(), Optional.of(answers));
  }

  private Map<String, String> environment(String cache) {
    return Map.of("CORDWOOD_JAVA_HOME", javaHome.toString(), CACHE, cache);
  }

  /// The engine's jar, and those that it depends on.
  private static Stream<String> engineOf(Path home) throws IOException {
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      return jars
          .filter(
              jar ->
                  jar.getFileName()
                      .toString()
                      .matches("(cordwood-engine|cordwood-kernels-core|jackson-core).*"))
          .map(Path::toString)
          .sorted()
          .toList()
          .stream();
    }
  }

  /// The benchmarks' own classes come first.
  private static Stream<String> ownClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
  }

  private static Path answersOf(String name, String ending) {
    return ModelFolder.resolve("answers-" + name.replaceAll("\\W+", "-") + ending);
  }

  private static String cacheFolder() {
    return ModelFolder.resolve("class-cache").toAbsolutePath().toString();
  }
}
