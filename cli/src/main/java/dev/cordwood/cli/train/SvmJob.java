package dev.cordwood.cli.train;

import static dev.cordwood.cli.common.GivenOptions.ifGiven;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.HelpSection;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.evaluate.FitMeasures;
import dev.cordwood.data.model.LearnerPredictor;
import dev.cordwood.data.model.SavedLearners;
import dev.cordwood.data.rows.NumericTables;
import dev.cordwood.data.rows.TargetValues;
import dev.cordwood.data.rows.WholeTable;
import dev.cordwood.data.support.Decimals;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.learners.svm.FourierSvmTrainer;
import dev.cordwood.learners.svm.SvmConvergence;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/// `train --learner fourier-svm`: its own options, and its run.
@HelpSection("With --learner fourier-svm")
final class SvmJob {
  @Option(
      names = "--components",
      paramLabel = "N",
      description = "The number of random features. Default: 256.")
  private @Nullable Integer components;

  @Option(
      names = "--cost",
      paramLabel = "C",
      description = "The price of a row inside the margin. Default: 1.")
  private @Nullable Double cost;

  @Option(
      names = "--bandwidth",
      paramLabel = "X",
      description = "The kernel's width. Default: the median distance between rows.")
  private @Nullable Double bandwidth;

  @Option(names = "--no-standardize", description = "Do not bring the columns to the same spread.")
  private boolean unscaled;

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      description = "The distance from the optimum that will do. Default: 0.0001.")
  private @Nullable Double tolerance;

  @Option(
      names = "--max-sweeps",
      paramLabel = "N",
      description = "The most passes over the rows. Default: 200.")
  private @Nullable Integer maxSweeps;

  void run(TrainOptions call, TrainingInput input, Streams streams) {
    FourierSvmTrainer trainer = Failure.checkingOptions(() -> trainer(call.seed));
    call.check();
    NumericTables tables = input.numeric(null, call.threads.count(), streams);
    WholeTable rows = tables.read(input.source(call.data, streams), SvmJob::classesOf);
    WholeTable held =
        call.validation == null
            ? null
            : tables.readLike(input.source(call.validation, streams), rows.schema());
    FourierSvm svm = trainer.train(rows.dataset());
    svm.save(call.target);

    SvmConvergence convergence = svm.convergence();
    if (!convergence.converged()) {
      streams.warn(
          "not converged after %d sweeps, with a KKT violation of %s; raise --max-sweeps or lower --cost"
              .formatted(convergence.sweeps(), Decimals.brief(convergence.violation())));
    }
    call.quiet.tell(
        streams,
        String.format(
            Locale.ROOT,
            "trained an SVM for %d classes on %,d rows and %d features, with %,d support vectors",
            svm.classCount(),
            rows.rowCount(),
            rows.schema().featureCount(),
            svm.supportVectorCount()));
    LearnerReport report =
        new LearnerReport(TrainCommand.Learner.FOURIER_SVM, trainer.toString(), rows);
    report.put("bandwidth", svm.bandwidth());
    report.put("supportVectors", svm.supportVectorCount());
    report.put("converged", convergence.converged());
    report.put("sweeps", convergence.sweeps());
    report.put("violation", convergence.violation());
    LearnerPredictor model = SavedLearners.of(svm);
    if (call.report != null) {
      report.put("training", FitMeasures.of(model, rows).values());
    }
    if (held != null) {
      FitMeasures measures = FitMeasures.of(model, held);
      report.put("validation", measures.values());
      call.quiet.tell(streams, "validation " + measures.text());
    }
    call.writeReport(report::json, streams);
  }

  private FourierSvmTrainer trainer(long seed) {
    FourierSvmTrainer.Builder builder =
        FourierSvmTrainer.builder().standardize(!unscaled).seed(seed);
    ifGiven(components, builder::components);
    ifGiven(cost, builder::cost);
    ifGiven(bandwidth, builder::bandwidth);
    ifGiven(tolerance, builder::tolerance);
    ifGiven(maxSweeps, builder::maxSweeps);
    return builder.build();
  }

  private static List<String> classesOf(
      Supplier<TargetValues> survey, boolean isText, String tableName) {
    TargetValues target = survey.get();
    if (target.distinct().size() > TargetValues.MAX_CLASSES
        || (!isText && !target.isFewWholeNumbers())) {
      throw Failure.badInput(
          "%s: an SVM predicts classes, so the target must hold up to %d labels or whole numbers"
              .formatted(tableName, TargetValues.MAX_CLASSES));
    }
    return target.distinct();
  }
}
