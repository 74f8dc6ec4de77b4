package dev.cordwood.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.cli.cluster.ClusterCommand;
import dev.cordwood.cli.common.Choices;
import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.DeviceOption;
import dev.cordwood.cli.common.EarlyModel;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.federate.FederateCommand;
import dev.cordwood.cli.incremental.IncrementalCommand;
import dev.cordwood.cli.model.ExportCommand;
import dev.cordwood.cli.model.InspectCommand;
import dev.cordwood.cli.model.PackCommand;
import dev.cordwood.cli.model.SoupCommand;
import dev.cordwood.cli.outliers.OutliersCommand;
import dev.cordwood.cli.prepare.ArtsceneCommand;
import dev.cordwood.cli.prepare.SortCommand;
import dev.cordwood.cli.prepare.TermsCommand;
import dev.cordwood.cli.score.EvaluateCommand;
import dev.cordwood.cli.score.ExplainCommand;
import dev.cordwood.cli.score.ScoreCommand;
import dev.cordwood.cli.score.VerifyCommand;
import dev.cordwood.cli.serve.ServeCommand;
import dev.cordwood.cli.stream.StreamCommand;
import dev.cordwood.cli.train.AdaptCommand;
import dev.cordwood.cli.train.CrossValidateCommand;
import dev.cordwood.cli.train.RefitCommand;
import dev.cordwood.cli.train.TrainCommand;
import dev.cordwood.cli.train.TuneCommand;
import dev.cordwood.data.InputException;
import dev.cordwood.data.support.SettingException;
import dev.cordwood.device.DeviceException;
import dev.cordwood.engine.ModelException;
import dev.cordwood.table.TableException;
import dev.cordwood.trainer.DataException;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/// The entry point, and the one place where failures become messages and exit codes.
@Command(
    name = "cordwood",
    description = "Scores and trains decision-tree ensembles, exactly and fast.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:success",
      "1:bad data, a bad model, or a file that cannot be read or written",
      "2:a usage error"
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    if (args.length == 1 && (args[0].equals("--version") || args[0].equals("-V"))) {
      // Setting up the parser takes several times as long as starting Java.
      System.out.println(Version.text());
      return;
    }
    prepare();
    EarlyModel.startFor(args);
    HeapKeeper.start();
    // System.out would swallow write errors, such as a full disk.
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    PrintWriter err = new PrintWriter(System.err, true, System.err.charset());
    // Java cannot ask this of one stream, so the launcher does.
    String terminals = System.getProperty("cordwood.terminals", "");
    int exitCode =
        run(
            new Streams(System.in, out, err, terminals.contains("out"), terminals.contains("err")),
            args);
    ClassCache.maintain();
    System.exit(exitCode);
  }

  /// Sets up a new JVM.
  static void prepare() {
    VectorModule.startLoading();
    // Java's logging is set up on first use, which most runs never reach.
    System.setProperty("java.util.logging.config.class", WarningsOnly.class.getName());
    // Picocli would search every jar for Groovy, and load JDBC for options of its types.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*");
  }

  static int run(Streams streams, String... args) {
    if (args.length > 0 && args[0].equals("help")) {
      return run(
          streams,
          Stream.concat(Stream.of(args).skip(1), Stream.of("--help")).toArray(String[]::new));
    }
    CommandLine command =
        parser(streams, args)
            .setOut(new PrintWriter(streams.out(), true, UTF_8))
            .setErr(streams.err())
            .setParameterExceptionHandler(
                (wrong, unusedArguments) -> reportWrongCall(wrong, streams))
            .setExecutionExceptionHandler(
                (failure, unusedCommand, unusedParse) -> report(failure, streams));
    VectorModule.await();
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      streams.say("out of memory; allow more with CORDWOOD_OPTS=-Xmx8g or so");
      return Failure.BAD_INPUT;
    }
  }

  /// The guard of released commands calls this and [#subcommands] by name.
  private static CommandLine parser(Streams streams, String... args) {
    Map<String, Supplier<Object>> all = subcommands(streams);
    CommandLine command = new CommandLine(new Main());
    // Setting up a subcommand loads all the classes that it names, so a run takes only its own.
    boolean one = args.length > 0 && all.containsKey(args[0]) && !args[0].equals("completion");
    all.forEach(
        (name, subcommand) -> {
          if (!one || name.equals(args[0])) {
            command.addSubcommand(subcommand.get());
          }
        });
    Choices.teach(command);
    HelpPages.teach(command);
    return command.setExpandAtFiles(false);
  }

  private static Map<String, Supplier<Object>> subcommands(Streams streams) {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("score", () -> new ScoreCommand(streams));
    all.put("evaluate", () -> new EvaluateCommand(streams));
    all.put("explain", () -> new ExplainCommand(streams));
    all.put("verify", () -> new VerifyCommand(streams));
    all.put("serve", () -> new ServeCommand(streams));
    all.put("inspect", () -> new InspectCommand(streams));
    all.put("pack", () -> new PackCommand());
    all.put("export", () -> new ExportCommand(streams));
    all.put("soup", () -> new SoupCommand(streams));
    all.put("refit", () -> new RefitCommand(streams));
    all.put("train", () -> new TrainCommand(streams));
    all.put("cross-validate", () -> new CrossValidateCommand(streams));
    all.put("tune", () -> new TuneCommand(streams));
    all.put("adapt", () -> new AdaptCommand(streams));
    all.put("stream", () -> new StreamCommand(streams));
    all.put("incremental", () -> IncrementalCommand.withSteps(streams));
    all.put("cluster", () -> new ClusterCommand(streams));
    all.put("outliers", () -> OutliersCommand.withSteps(streams));
    all.put("federate", () -> FederateCommand.withSteps(streams));
    all.put("sort", () -> new SortCommand(streams));
    all.put("terms", () -> new TermsCommand(streams));
    all.put("artscene", () -> new ArtsceneCommand(streams));
    all.put("devices", () -> new DevicesCommand());
    all.put("completion", () -> new CompletionCommand(streams));
    return all;
  }

  private static int reportWrongCall(ParameterException wrong, Streams streams) {
    String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
    streams.say(String.valueOf(wrong.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(wrong, streams.err());
    if (wrong instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.getUnmatched().stream().allMatch(word -> new File(word).exists())) {
      streams
          .err()
          .println("To read several files as one table, give a folder, or a glob in quotes.");
    }
    if (wrong.getArgSpec() instanceof OptionSpec option
        && option.longestName().equals("--output")
        && String.valueOf(wrong.getValue()).contains(".")) {
      streams.err().println("To write to a file, give -o FILE.");
    }
    streams.err().println("See '" + command + " --help'.");
    return Failure.WRONG_CALL;
  }

  private static int report(Exception failure, Streams streams) throws Exception {
    if (failure instanceof Destination.ReaderGone) {
      return 0;
    }
    if (failure instanceof DeviceException device) {
      return report(DeviceOption.explain(device), streams);
    }
    if (failure instanceof Failure
        || failure instanceof InputException
        || failure instanceof SettingException
        || failure instanceof ModelException
        || failure instanceof DataException
        || failure instanceof TableException
        || failure instanceof UncheckedIOException) {
      streams.say(String.valueOf(failure.getMessage()));
      return switch (failure) {
        case Failure own -> own.exitCode;
        case SettingException unused -> Failure.WRONG_CALL;
        default -> Failure.BAD_INPUT;
      };
    }
    throw failure;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {text()};
    }

    static String text() {
      String version = Main.class.getPackage().getImplementationVersion();
      return "cordwood " + Objects.requireNonNullElse(version, "(unpackaged)");
    }
  }
}
