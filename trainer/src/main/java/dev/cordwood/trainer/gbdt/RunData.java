package dev.cordwood.trainer.gbdt;

import dev.cordwood.device.Device;
import dev.cordwood.engine.Forest;
import dev.cordwood.engine.model.ForestAccess;
import dev.cordwood.engine.model.Objective;
import dev.cordwood.kernels.train.Draws;
import dev.cordwood.kernels.train.Histograms;
import dev.cordwood.kernels.train.TrainingDevice;
import dev.cordwood.kernels.train.TrainingRows;
import dev.cordwood.kernels.train.cpu.ThreadTeam;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.TrainingData;
import dev.cordwood.trainer.boost.ForestFrame;
import dev.cordwood.trainer.boost.GbdtSettings;
import dev.cordwood.trainer.boost.Provenance;
import dev.cordwood.trainer.data.BinnedRows;
import dev.cordwood.trainer.data.Labels;
import dev.cordwood.trainer.data.RawRows;
import dev.cordwood.trainer.data.Schemas;
import dev.cordwood.trainer.data.SplitRule;
import dev.cordwood.trainer.loss.FittedLoss;
import dev.cordwood.trainer.loss.Intercepts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A run's rows, checked, binned and divided into those for training, validation and calibration.
final class RunData implements AutoCloseable {
  private final RunBins binned;
  private final @Nullable Forest base;
  private final FittedLoss loss;
  private final RowRoles roles;
  private final Labels measuredLabels;
  private final Labels trainingLabels;
  private final BinnedRows rows;
  private final @Nullable BinnedRows validation;
  private final @Nullable BinnedRows calibration;
  private final double[] constants;
  private final ForestFrame frame;
  private final boolean followsFirstRelease;

  RunData(
      GbdtSettings settings,
      TrainingData data,
      RowRoles roles,
      @Nullable Forest given,
      boolean followsFirstRelease,
      ThreadTeam team,
      Device choice,
      TrainingDevice device) {
    roles.check(settings.validationShare() > 0, settings.patience() > 0);
    TrainingData separate = roles.separate();
    this.base = given != null && data instanceof BinnedRows ready ? ready.asBinned(given) : given;
    Schema schema = schemaOf(data, base);
    Labels labels = Labels.of(data);
    List<String> classes =
        schema.classNames().isEmpty() && base != null ? base.classNames() : schema.classNames();
    this.loss =
        FittedLoss.of(
            settings.loss(),
            labels,
            classes.isEmpty() && base != null ? base.outputCount() : classes.size());
    Objective objective = loss.objective(classes);
    settings.check(schema, loss);
    settings.checkStart(labels, base == null ? null : ForestAccess.modelOf(base));
    if (separate != null) {
      Schemas.requireAgreement(separate.schema(), schema);
      loss.check(Labels.of(separate));
      if (Labels.of(separate).hasOffsets() != labels.hasOffsets()) {
        throw new DataException(
            "give offsets to both the training and the validation rows, or to neither");
      }
    }
    HeldOut heldOut = HeldOut.of(settings, roles, labels, loss);
    this.roles = roles;
    this.followsFirstRelease = followsFirstRelease;
    this.measuredLabels = heldOut.training();
    heldOut.requireSomethingToLearn();
    this.trainingLabels =
        settings
            .classWeights()
            .apply(measuredLabels, objective.classCount(loss.outputCount()), classes);
    this.binned = new RunBins(base, followsFirstRelease, team);
    try {
      BinnedRows all = binned.training(data, schema, settings.maxBins(), choice, device);
      this.rows = binned.inRunsBins(all);
      device.requireSupport(
          rows.matrix().layout(), feature -> Schemas.features(schema).name(feature));
      this.validation =
          separate != null
              ? binned.inRunsBins(binned.validation(separate, all.bins()))
              : binned.select(rows, heldOut.validation());
      this.calibration = binned.select(rows, heldOut.calibration());
      this.constants =
          base != null || settings.bagging()
              ? new double[loss.outputCount()]
              : new Intercepts(loss).of(trainingLabels);
      this.frame =
          settings.bagging()
              ? ForestFrame.bagged(schema, objective, loss.outputCount())
              : base == null
                  ? ForestFrame.boosted(schema, objective, constants)
                  : new ForestFrame(
                      rows.bins(),
                      objective,
                      loss.outputCount(),
                      ForestAccess.modelOf(base),
                      labels.hasOffsets());
    } catch (RuntimeException | Error failure) {
      binned.close();
      throw failure;
    }
  }

  /// All rows of the data, held-out ones too.
  BinnedRows rows() {
    return rows;
  }

  /// Those of [#rows], with a weight of 0 for the held-out ones.
  Labels measuredLabels() {
    return measuredLabels;
  }

  /// The same with the class weights.
  Labels trainingLabels() {
    return trainingLabels;
  }

  Optional<BinnedRows> validation() {
    return Optional.ofNullable(validation);
  }

  Optional<BinnedRows> calibration() {
    return Optional.ofNullable(calibration);
  }

  SplitRule split() {
    return roles.split().resolved(loss.classifies());
  }

  /// Tells these rows, in these roles, from any others.
  long checksum() {
    long sum = Draws.bits(rows.checksum(), validation().map(BinnedRows::checksum).orElse(0L));
    // The settings fix the roles in a random split, whose sum version 0.1.0 has stored.
    return split().kind() == SplitRule.Kind.RANDOM && roles.training() == null
        ? sum
        : Draws.digest(sum, trainingLabels.weights());
  }

  /// Whether the run goes on from a checkpoint of version 0.1.0. To end in the forest that it would
  /// have given there, it has that version's bins, unbounded steps, and intervals of one width.
  boolean followsFirstRelease() {
    return followsFirstRelease;
  }

  FittedLoss loss() {
    return loss;
  }

  ForestFrame frame() {
    return frame;
  }

  Provenance.Data describe() {
    return new Provenance.Data(
        rows.schema().featureCount(),
        rows.rowCount(),
        IntStream.range(0, rows.rowCount()).filter(row -> trainingLabels.weight(row) > 0).count(),
        validation().map(BinnedRows::rowCount).orElse(0),
        calibration().map(BinnedRows::rowCount).orElse(0),
        rows.labels().weights().length > 0,
        trainingLabels.hasOffsets(),
        Arrays.stream(trainingLabels.eras()).distinct().count());
  }

  Map<String, Object> describeBase() {
    return base == null ? Map.of() : Map.of("source", base.source(), "rounds", frame.baseRounds());
  }

  TrainingRows trainingRows() {
    int[] distinct = Arrays.stream(trainingLabels.eras()).distinct().sorted().toArray();
    if ((long) distinct.length * rows.matrix().layout().totalBins() * Histograms.SUMS > 1 << 28) {
      throw new DataException(
          distinct.length
              + " eras are too many for these features; join neighbouring eras or use fewer bins");
    }
    int[] eras =
        Arrays.stream(trainingLabels.eras())
            .map(era -> Arrays.binarySearch(distinct, era))
            .toArray();
    return new TrainingRows(
        rows.matrix(),
        trainingLabels.targets(),
        trainingLabels.weights(),
        eras,
        Math.max(1, distinct.length),
        0,
        rows.resident());
  }

  /// The margins of some rows before the first new round.
  float[] startingMargins(BinnedRows some) {
    if (base == null) {
      return some.startingFrom(output -> constants[output], constants.length);
    }
    float[] margins = some.margins(base);
    double factor = ForestAccess.modelOf(base).marginFactor();
    for (int i = 0; i < margins.length; i++) {
      margins[i] = (float) (margins[i] * factor);
    }
    return margins;
  }

  @Override
  public void close() {
    binned.close();
    frame.close();
  }

  /// Raw rows that say nothing of their features have those of the earlier forest.
  private static Schema schemaOf(TrainingData data, @Nullable Forest base) {
    if (base == null) {
      return data.schema();
    }
    Schema earlier = Schema.of(base);
    Schemas.requireAgreement(data.schema(), earlier);
    if (Labels.of(data).hasOffsets() && ForestAccess.modelOf(base).marginFactor() != 1) {
      throw new DataException(
          "the earlier forest scales or averages its margins, so rows with offsets cannot go on from it");
    }
    Schema own = data.schema();
    Schema bare = Schema.of(earlier.featureCount());
    if (!(data instanceof RawRows)) {
      return own;
    }
    if (own.absentValue() != 0) {
      return own.equals(bare) ? earlier : own;
    }
    // Sparse rows must read an absent entry as the earlier forest does.
    if (base.absentValue() != 0) {
      return earlier;
    }
    return own.equals(bare.withAbsentAsZero()) ? earlier.withAbsentAsZero() : own;
  }
}
