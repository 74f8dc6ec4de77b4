package dev.cordwood.cli.prepare;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.MemorySize;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableDialect;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.support.OutputFile;
import dev.cordwood.table.SortKey;
import dev.cordwood.table.Table;
import dev.cordwood.table.TableSorter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sort",
    description = "Orders the rows of a table of any size. Equal rows keep their order.")
public final class SortCommand implements Runnable {
  enum Place {
    FIRST,
    LAST
  }

  private static final Pattern MODIFIED = Pattern.compile("(?is)(.+):(asc|desc|number|time|text)");

  private final Streams streams;

  @Parameters(paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Option(
      names = "--by",
      paramLabel = "KEY",
      split = ",",
      required = true,
      description =
          "Columns, by name or from 1. Add :desc to reverse one, and :number, :time or :text to"
              + " say what it holds.")
  private List<String> keys = List.of();

  @Option(
      names = "--missing",
      paramLabel = "PLACE",
      description = "Where missing values go, in either direction: first or last (the default).")
  private Place missing = Place.LAST;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      description =
          "Rows beyond this, such as 200m, go to disk. Default: a quarter of the heap, up to 1g.")
  private @Nullable String memory;

  @Option(
      names = "--temp-dir",
      paramLabel = "FOLDER",
      description = "Where those rows are kept. Default: the system's temporary folder.")
  private @Nullable Path temporaryFolder;

  @Option(
      names = {"-v", "--verbose"},
      description = "Say how many rows, runs and merge passes there were.")
  private boolean verbose;

  @Mixin private TableDialect input;

  public SortCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    OutputFiles.requireNotAnInput(target, data);
    if (target != null && OutputFile.endsIn(target, ".parquet")) {
      throw Failure.wrongCall("sort writes delimited text, not Parquet; give -o another name");
    }
    TableSorter.Builder sorter = Failure.checkingOptions(this::settings);
    try (Table table = open();
        Destination destination = Destination.open(target, streams)) {
      if (table.isSparse()) {
        throw Failure.badInput(
            TableInput.nameOf(data) + " is LibSVM; only CSV, JSON and Parquet can be sorted");
      }
      keys.forEach(key -> sorter.by(parse(key, table)));
      TableSorter.Summary summary = destination.produce(out -> sorter.build().write(table, out));
      destination.commit();
      Stream.concat(table.warnings().stream(), summary.warnings().stream()).forEach(streams::warn);
      if (verbose) {
        streams.say(
            "rows: %d, runs on disk: %d, merge passes: %d"
                .formatted(summary.rowCount(), summary.runCount(), summary.passCount()));
      }
    }
  }

  private TableSorter.Builder settings() {
    if (keys.isEmpty()) {
      throw Failure.wrongCall("--by names no column");
    }
    TableSorter.Builder sorter = TableSorter.builder();
    if (temporaryFolder != null) {
      if (!Files.isDirectory(temporaryFolder)) {
        throw Failure.wrongCall("--temp-dir " + temporaryFolder + " is not a folder");
      }
      sorter.temporaryFolder(temporaryFolder);
    }
    return memory == null ? sorter : sorter.maxBytes(MemorySize.parse(memory));
  }

  private Table open() {
    List<String> names = NamedColumns.headerNames(keys.stream().map(SortCommand::bare));
    // Any width lets a LibSVM file open, to be refused in the command's own words.
    return input
        .source(data, streams)
        .with(options -> options.expectNames(names).sparse(1, 0))
        .open();
  }

  private static String bare(String key) {
    Matcher modified = MODIFIED.matcher(key);
    return modified.matches() ? bare(modified.group(1)) : key;
  }

  /// A column that is really called `start:time` wins over the modifier.
  private SortKey parse(String key, Table table) {
    String name = key;
    Set<String> directions = new HashSet<>();
    Set<SortKey.Type> types = EnumSet.noneOf(SortKey.Type.class);
    Matcher modified = MODIFIED.matcher(name);
    while (modified.reset(name).matches() && table.findColumn(name).isEmpty()) {
      name = modified.group(1);
      String word = modified.group(2).toUpperCase(Locale.ROOT);
      if (word.equals("ASC") || word.equals("DESC")) {
        directions.add(word);
      } else {
        types.add(SortKey.Type.valueOf(word));
      }
    }
    if (directions.size() > 1 || types.size() > 1) {
      throw Failure.wrongCall("the key '" + key + "' contradicts itself");
    }
    int column = NamedColumns.find(table, name);
    return (directions.contains("DESC") ? SortKey.descending(column) : SortKey.ascending(column))
        .withType(types.stream().findFirst().orElse(SortKey.Type.AUTO))
        .withMissingFirst(missing == Place.FIRST);
  }
}
