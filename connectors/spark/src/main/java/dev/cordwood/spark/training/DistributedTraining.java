package dev.cordwood.spark.training;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.Metadata;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingBackend;
import dev.cordwood.kernels.train.cpu.Team;
import dev.cordwood.spark.rows.Jobs;
import dev.cordwood.spark.rows.Parcel;
import dev.cordwood.trainer.BinSketch;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.boost.Booster;
import dev.cordwood.trainer.boost.ForestFrame;
import dev.cordwood.trainer.boost.GrownTree;
import dev.cordwood.trainer.boost.Settings;
import dev.cordwood.trainer.data.FeatureBins;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import dev.cordwood.trainer.support.JsonText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;

/// Reads the rows three times, to count, sketch and bin them, and then runs the trainer's own
/// booster on the driver, over a [SparkBackend].
public final class DistributedTraining {
  private final JavaRDD<InternalRow> rows;
  private final RowFormat format;
  private final Settings settings;
  private final long[] firstRows;
  private final Schema schema;
  private final SharedLoss loss;

  private DistributedTraining(JavaRDD<InternalRow> rows, RowFormat format, Settings settings) {
    Census census =
        Jobs.merged(rows, (partition, own) -> new Census(partition, own, format), Census::merge);
    census.check();
    this.rows = rows;
    this.format = format;
    this.settings = settings;
    this.firstRows = census.firstRows();
    this.schema = FeatureSchema.of(format, census.width());
    this.loss = SharedLoss.of(settings.loss(), census.largestTarget());
  }

  /// The settings' loss must have derivatives that each row has on its own, and start from a mean.
  /// The caller must close the forest.
  public static Forest train(JavaRDD<InternalRow> rows, RowFormat format, Settings settings) {
    return new DistributedTraining(rows, format, settings).run();
  }

  private Forest run() {
    FittedLoss fitted = loss.fitted();
    settings.check(schema, fitted);
    Survey survey = Jobs.merged(rows, surveying(format, schema, loss, firstRows), Survey::merge);
    FeatureBins bins = (FeatureBins) survey.sketch().bins(settings.maxBins());
    double[] start = new Intercepts(fitted).fromSums(survey.targetSums());
    Partitions partitions =
        new Partitions(
            binned(rows, format, bins, firstRows, start.length),
            new Workers(fitted.formula(), start, settings.sampling().rowShare() < 1));
    try (TrainingBackend backend =
            new SparkBackend(partitions, Histograms.length(bins.layout(), 1));
        Team alone = new Team(1);
        ForestFrame frame = new ForestFrame(schema, fitted.objective(List.of()), start)) {
      Booster booster =
          new Booster(
              backend,
              bins,
              1,
              settings,
              fitted.maxStep(new float[0], new float[0]),
              Booster.LeafRefit.NONE,
              alone);
      List<List<GrownTree>> rounds = new ArrayList<>();
      while (rounds.size() < settings.rounds()) {
        rounds.add(booster.round(rounds.size()));
      }
      return frame.build(rounds, 0, Map.of(Metadata.PROVENANCE, provenance()), Optional.empty());
    }
  }

  // These two are static so that their tasks cannot capture this object.

  private static Jobs.Work<InternalRow, Survey> surveying(
      RowFormat format, Schema schema, SharedLoss loss, long[] firstRows) {
    return (partition, own) -> {
      FittedLoss fitted = loss.fitted();
      Survey survey = Survey.empty(new BinSketch(schema, firstRows[partition]), fitted);
      format.read(partition, own, schema, batch -> survey.add(batch, fitted));
      return survey;
    };
  }

  private static JavaRDD<Parcel<BinnedPart>> binned(
      JavaRDD<InternalRow> rows,
      RowFormat format,
      FeatureBins bins,
      long[] firstRows,
      int outputs) {
    // Every job carries this function in its lineage, and only the first needs the cuts.
    Broadcast<Parcel<FeatureBins>> shared =
        JavaSparkContext.fromSparkContext(rows.context()).broadcast(new Parcel<>(bins));
    return rows.mapPartitionsWithIndex(
        (partition, own) -> {
          FeatureBins cuts = shared.value().content();
          long count = firstRows[partition + 1] - firstRows[partition];
          BinnedPart part =
              new BinnedPart(
                  cuts.layout(), firstRows[partition], count, format.weight() != null, outputs);
          format.read(partition, own, cuts.schema(), batch -> part.add(batch, cuts));
          return count == 0
              ? Collections.emptyIterator()
              : List.of(new Parcel<>(part.finish())).iterator();
        },
        false);
  }

  /// It says nothing of the partitions, so the same rows always give the same file.
  private String provenance() {
    Map<String, Object> data =
        Map.of(
            "features",
            schema.featureCount(),
            "rows",
            firstRows[firstRows.length - 1],
            "weighted",
            format.weight() != null);
    return JsonText.of(
        new TreeMap<>(
            Map.of(
                "trainer",
                "gbdt",
                "settings",
                settings.describe(),
                "data",
                new TreeMap<>(data),
                "rounds",
                settings.rounds())));
  }
}
