package dev.cordwood.data.evaluate;

import dev.cordwood.data.InputException;
import dev.cordwood.data.TableListener;
import dev.cordwood.data.TableSource;
import dev.cordwood.data.columns.FeatureMatcher;
import dev.cordwood.data.model.AnyPredictor;
import dev.cordwood.data.rows.LabelledTable;
import dev.cordwood.data.rows.RereadableTable;
import dev.cordwood.data.rows.TargetColumns;
import dev.cordwood.data.rows.TargetNames;
import dev.cordwood.data.rows.TargetValues;
import dev.cordwood.engine.model.InvalidRowException;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.DataException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Measures a model's predictions against the targets of a table.
public record TableEvaluation(EvaluationSettings settings) {
  /// Also writes each target minus its prediction to `residuals`, as CSV.
  public Findings run(TableSource source, @Nullable OutputStream residuals) {
    AnyPredictor model = settings.model();
    FeatureMatcher matcher = settings.matcher();
    TargetNames named = settings.named();
    TableListener listener = settings.listener();
    int threads = settings.threads();
    try (RereadableTable rows =
        new RereadableTable(matcher.expectedIn(source, model.features(), named.all()))) {
      model.checkOffsets(named.offsets().size(), listener);
      TargetColumns jobs = rows.look(named::find);
      AnyPredictor settled =
          rows.look(table -> model.settledBy(table, matcher, jobs.all(), listener));
      List<Field> features =
          rows.look(table -> matcher.match(settled.features(), table, jobs.all()));
      try (MeasuredModel measured = MeasuredModel.of(settled, settings.rounds(), threads)) {
        List<String> classes = classes(measured.classCount(), rows, jobs);
        EvaluationJob job = new EvaluationJob(settings, measured, classes, residuals);
        measure(new LabelledTable(rows, features, jobs, classes, threads), rows.name, job);
        return job.finish(rows.name);
      }
    } catch (DataException bad) {
      throw new InputException(source.name() + ": " + bad.getMessage());
    }
  }

  private void measure(LabelledTable table, String name, EvaluationJob job) {
    TableListener listener = settings.listener();
    try {
      boolean isForest = settings.model().forest().isPresent();
      table.read(isForest, settings.incomplete(), job::add).forEach(listener::warn);
    } catch (InvalidRowException refused) {
      throw new InputException(
          "%s, data row %d: %s"
              .formatted(name, job.rowCount() + refused.row() + 1, refused.problem()));
    }
    if (job.unansweredCount() > 0 && job.unansweredCount() == job.rowCount()) {
      throw new InputException(name + ": the model has no result for any row");
    } else if (job.unansweredCount() > 0) {
      listener.warn(
          "%s: the model has no result for %d of %d rows, which the metrics leave out"
              .formatted(name, job.unansweredCount(), job.rowCount()));
    }
  }

  /// A classifier without names for its classes has them in the order of the target's labels,
  /// unless it was told which of two is the positive one.
  private List<String> classes(int count, RereadableTable rows, TargetColumns jobs) {
    if (count == 0 || jobs.targets().size() > 1) {
      return List.of();
    }
    if (!settings.model().classNames().isEmpty()) {
      return settings.model().classNames();
    }
    int column = jobs.targets().getFirst();
    TargetValues values =
        TargetValues.of(
            rows, column, rows.look(Table::findLabelColumns).contains(column), settings.threads());
    List<String> numbers = IntStream.range(0, count).mapToObj(Integer::toString).toList();
    if (!values.distinct().isEmpty() && numbers.containsAll(values.distinct())) {
      return numbers;
    }
    if (count == 2 && values.chances()) {
      return List.of();
    }
    if (values.distinct().size() != count) {
      throw new InputException(
          "%s: the model has %d classes without names, so the target must hold exactly %2$d labels, or the numbers 0 to %d"
              .formatted(rows.name, count, count - 1));
    }
    String positive = settings.positive();
    return count == 2 && positive != null && ClassChoice.indexOf(positive, values.distinct()) == 0
        ? List.copyOf(values.distinct().reversed())
        : values.distinct();
  }
}
