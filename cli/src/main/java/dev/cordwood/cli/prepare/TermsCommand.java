package dev.cordwood.cli.prepare;

import static java.util.Objects.requireNonNull;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.NamedColumns;
import dev.cordwood.data.prepare.Documents;
import dev.cordwood.data.prepare.TermTables;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.learners.terms.TermSelection;
import dev.cordwood.learners.terms.TermSelector;
import dev.cordwood.trainer.DataException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "terms",
    description =
        "Chooses the terms of a text column that are worth being features, and lists them.")
public final class TermsCommand implements Runnable {
  private static final String SETTINGS = "settings";

  private final Streams streams;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      arity = "0..1",
      description = TableInput.DATA + " Not needed to list a --model.")
  private @Nullable Path data;

  @Option(
      names = "--text",
      paramLabel = "COLUMNS",
      split = ",",
      description =
          "The column of text, by name or from 1; or several, which are joined by spaces.")
  private List<String> textColumns = List.of();

  @Option(names = "--target", paramLabel = "COLUMN", description = "What the terms should tell.")
  private @Nullable String targetColumn;

  @Option(
      names = "-o",
      paramLabel = "FILE",
      description = "Write the list here instead of to standard output.")
  private @Nullable Path list;

  @Option(names = "--save", paramLabel = "FILE", description = "Save the selection, for --model.")
  private @Nullable Path saved;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Use a saved selection instead of choosing.")
  private @Nullable Path model;

  @Option(
      names = "--libsvm",
      paramLabel = "FILE",
      description = "Write each row's target and counts for 'train'; with -, in place of the list.")
  private @Nullable Path libsvm;

  @Option(names = "--json", description = "List the terms as JSON rather than CSV.")
  private boolean json;

  @Mixin(name = SETTINGS)
  private TermOptions settings;

  @Mixin private TableInput input;

  public TermsCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    check();
    if (model == null) {
      TermSelector selector = settings.selector(targetColumn != null);
      Documents documents = read(List.of());
      TermSelection selection = select(selector, documents);
      if (saved != null) {
        selection.save(saved);
      }
      write(selection, documents);
    } else {
      TermSelection selection = TermSelection.load(model);
      write(
          selection, data == null && libsvm == null ? null : read(selection.schema().classNames()));
    }
  }

  private void check() {
    if (model != null) {
      for (var option : spec.commandLine().getParseResult().matchedOptions()) {
        if (requireNonNull(spec.mixins().get(SETTINGS)).options().contains(option)
            || option.longestName().equals("--save")) {
          throw Failure.wrongCall(
              option.longestName() + " does not go with --model, whose terms are chosen");
        }
      }
      if (libsvm == null && (data != null || targetColumn != null || !textColumns.isEmpty())) {
        throw Failure.wrongCall("with --model, a table is read only for --libsvm");
      }
    }
    if (json && countsReplaceList()) {
      throw Failure.wrongCall("--json and --libsvm - cannot both have standard output");
    }
    OutputFiles.requireFiles("--save", saved);
    OutputFiles.check(
        "-o, --save and --libsvm", Stream.of(list, saved, libsvm), Stream.of(data, model));
  }

  private boolean countsReplaceList() {
    return list == null && libsvm != null && Streams.isStandard(libsvm);
  }

  private Documents read(List<String> knownClasses) {
    if (data == null || textColumns.isEmpty()) {
      throw Failure.wrongCall("name a table, and its column of text with --text");
    }
    List<String> names =
        NamedColumns.headerNames(
            Stream.concat(textColumns.stream(), Stream.ofNullable(targetColumn)));
    TableSource source =
        input.source(data, streams).with(options -> options.expectNames(names).sparse(1, 0));
    try (RereadableTable table = new RereadableTable(source)) {
      return Documents.read(table, textColumns, targetColumn, knownClasses, streams);
    }
  }

  private TermSelection select(TermSelector selector, Documents documents) {
    try {
      return targetColumn == null
          ? selector.select(documents.texts)
          : selector.select(documents.texts, documents.labels());
    } catch (DataException bad) {
      throw Failure.badInput(documents.tableName + ": " + bad.getMessage());
    }
  }

  private void write(TermSelection selection, @Nullable Documents documents) {
    TermTables tables = new TermTables(selection);
    if (libsvm != null && documents != null) {
      Destination.write(libsvm, streams, out -> tables.writeLibsvm(documents, out));
    }
    if (!countsReplaceList()) {
      Destination.write(list, streams, json ? tables::writeJson : tables::writeCsv);
    }
  }
}
