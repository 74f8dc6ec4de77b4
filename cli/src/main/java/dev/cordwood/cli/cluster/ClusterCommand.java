package dev.cordwood.cli.cluster;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.SavedKinds;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.cluster.RowGrouping;
import dev.cordwood.data.model.SavedKind;
import dev.cordwood.learners.art.ArtClassifier;
import dev.cordwood.learners.art.ArtClusterer;
import dev.cordwood.learners.art2a.Art2aResult;
import dev.cordwood.learners.odac.Odac;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.state.StateFormat;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "cluster",
    description = "Finds clusters of rows, or of time series, without being told how many.")
public final class ClusterCommand implements Runnable {
  private final Streams streams;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = TableInput.DATA + " Its features must be numbers.")
  private Path data;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "For rows: fuzzy-art, gamma-fuzzy-art, dvfa, ddvfa or art2a. With --target, also sfam, default-artmap or fuzzy-artmap. For columns: odac.")
  private @Nullable ClusterMethod method;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Apply a saved model instead of training one. A saved odac goes on learning.")
  private @Nullable Path model;

  @Option(
      names = "--best-match",
      description = "With --model: put a row that matches no cluster in the nearest.")
  private boolean bestMatch;

  @Option(
      names = "--split",
      paramLabel = "SHARE",
      description = "For art2a: mark this share of each cluster as train, and the rest as test.")
  private @Nullable Double trainingShare;

  @Mixin private ClusterOutput output;
  @Mixin private ClusterSettings settings;
  @Mixin private ClusterInput input;

  public ClusterCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    Consumer<ClusterJob> work;
    if (method != null && model == null) {
      work = fitting(method);
    } else if (method == null && model != null) {
      work = StateFormat.readFile(model, this::applying);
    } else {
      throw Failure.wrongCall("give either --method, such as fuzzy-art, or a saved --model");
    }
    output.check(data, model);
    work.accept(new ClusterJob(input.source(data, streams), input.columns(), output, streams));
  }

  /// Checks the settings before any data is read.
  private Consumer<ClusterJob> fitting(ClusterMethod chosen) {
    chosen.requireOnlyOwn(spec);
    if (chosen == ClusterMethod.ODAC) {
      Odac unused = settings.odac(Schema.of(1));
      return job -> job.groupSeries(settings::odac, null);
    }
    if (chosen == ClusterMethod.ART2A) {
      if (trainingShare != null && !(trainingShare > 0 && trainingShare < 1)) {
        throw Failure.wrongCall("--split must be above 0 and below 1, not " + trainingShare);
      }
      return grouping(RowGrouping.fitting(settings.art2a(), trainingShare, streams), null);
    }
    if (chosen.resonance().needsClasses() && input.target == null) {
      throw Failure.wrongCall(chosen + " learns classes; name their column with --target");
    }
    return grouping(
        RowGrouping.fitting(settings.art(chosen.resonance()), settings.artEpochs()), null);
  }

  private Consumer<ClusterJob> applying(byte[] saved) {
    String kind = StateFormat.kindOf(saved);
    return switch (SavedKind.withId(kind).orElse(null)) {
      case ART_CLUSTERER -> {
        requireOnly(ClusterMethod.Options.SAVED_ROWS, "a saved model of clusters");
        ArtClusterer clusterer = ArtClusterer.fromBytes(saved);
        if (clusterer.rowCount() == 0) {
          throw new DataException("it was saved before it had learned a row");
        }
        yield grouping(RowGrouping.applying(clusterer, bestMatch), clusterer.schema());
      }
      case ART_CLASSIFIER -> {
        requireOnly(ClusterMethod.Options.SAVED_CLASSES, "a saved model of classes");
        ArtClassifier classifier = ArtClassifier.fromBytes(saved);
        if (classifier.rowCount() == 0) {
          throw new DataException("it was saved before it had learned a row");
        }
        yield grouping(RowGrouping.applying(classifier, bestMatch), classifier.schema());
      }
      case ART2A -> {
        requireOnly(ClusterMethod.Options.SAVED_ROWS, "a saved model of clusters");
        Art2aResult result = Art2aResult.fromBytes(saved);
        yield grouping(RowGrouping.applying(result, bestMatch), result.schema());
      }
      case ODAC -> {
        requireOnly(ClusterMethod.Options.SAVED_SERIES, "a saved model of series");
        Odac odac = Odac.fromBytes(saved);
        yield job -> job.groupSeries(unused -> odac, odac.schema());
      }
      case null, default -> throw SavedKinds.notFor("cluster", kind);
    };
  }

  private static Consumer<ClusterJob> grouping(RowGrouping grouping, @Nullable Schema saved) {
    return job -> job.groupRows(grouping, saved);
  }

  private void requireOnly(String allowed, String use) {
    ClusterMethod.requireOnly(spec, allowed, use);
  }
}
