package dev.cordwood.engine.importer.spark;

import dev.cordwood.engine.expression.Calculator;
import dev.cordwood.engine.expression.Expression;
import dev.cordwood.engine.importer.spark.ColumnStep.Kind;
import dev.cordwood.engine.importer.spark.SparkColumn.Element;
import dev.cordwood.engine.model.Imputation;
import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.engine.pipeline.InputColumn;
import dev.cordwood.engine.pipeline.PipelineBuilder;
import dev.cordwood.kernels.layout.Precision;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The data frame that passes through a pipeline. A column is computed only when it is asked for,
/// so a stage that the trees do not need, such as the indexer of the label, asks nothing of a row.
///
/// A column that no step makes is the user's own. It is a number unless the widths that the steps
/// take show it to be a vector, whose elements are then the features `v[0]`, `v[1]` and so on.
final class SparkFrame {
  private static final int UNKNOWN = -1;

  /// Asks for a number where the column could be either.
  private static final int NUMBER = 0;

  /// A column, by its name and the step that makes it.
  private static final class Source {
    final String name;
    final @Nullable ColumnStep step;
    final List<Source> inputs;
    final List<ColumnStep> users = new ArrayList<>();
    int width = UNKNOWN;
    @Nullable SparkColumn computed;

    Source(String name, @Nullable ColumnStep step, List<Source> inputs) {
      this.name = name;
      this.step = step;
      this.inputs = inputs;
    }
  }

  private final PipelineBuilder pipeline;
  private final Calculator doubles;
  private final Map<String, Source> latest = new HashMap<>();
  private final List<Source> made = new ArrayList<>();
  private final Map<String, InputColumn> features = new HashMap<>();
  private final Map<Integer, Imputation> imputations = new HashMap<>();
  private long elementCount;

  SparkFrame(PipelineBuilder pipeline, List<ColumnStep> steps) {
    this.pipeline = pipeline;
    this.doubles = pipeline.in(Precision.FLOAT64);
    steps.forEach(this::add);
    for (Source source : made) {
      source.width = widthOf(source);
    }
  }

  /// The column that the stage of trees takes.
  SparkColumn features(SparkStage trees, int width) {
    ColumnStep step =
        new ColumnStep(
            trees,
            Kind.OF_VECTOR,
            List.of(trees.get("featuresCol").text()),
            "",
            SparkStage.width(width),
            width,
            StepContext::input);
    return column(add(step), width, true, 0);
  }

  /// For each feature that goes into an imputer and nowhere else, that imputer's rule.
  Map<Integer, Imputation> imputations() {
    return imputations;
  }

  static Refusal unknownWidth(String problem) {
    return Refusal.unsupported(
        problem + "; put a VectorSizeHint before the first stage for each input that is a vector");
  }

  private Source add(ColumnStep step) {
    List<Source> inputs = new ArrayList<>();
    for (String name : step.inputs()) {
      Source input = latest.computeIfAbsent(name, unused -> new Source(name, null, List.of()));
      input.users.add(step);
      inputs.add(input);
      if (input.step == null && (step.kind() == Kind.OF_LABEL || step.kind() == Kind.OF_NUMBER)) {
        input.width = 1;
      } else if (input.step == null && step.kind() == Kind.OF_VECTOR) {
        input.width = step.width();
      }
    }
    Source output = new Source(step.output(), step, inputs);
    latest.put(step.output(), output);
    made.add(output);
    return output;
  }

  private static int widthOf(Source source) {
    ColumnStep step = source.step;
    if (step != null && step.kind() != Kind.KEEPS_SHAPE && step.kind() != Kind.ASSEMBLES) {
      return step.outputWidth();
    }
    return source.inputs.stream().anyMatch(input -> input.width == UNKNOWN)
        ? UNKNOWN
        : SparkStage.width(source.inputs.stream().mapToLong(input -> input.width).sum());
  }

  /// `wanted` is the width that the column's user takes; at least that, unless it is `exact`.
  private SparkColumn column(Source source, int wanted, boolean exact, int depth) {
    ColumnStep step = source.step;
    if (step == null) {
      return ownColumn(source.name, wanted);
    }
    if (source.computed == null) {
      Limits.check(depth, Limits.MAX_NESTING, "or more stages that feed one another");
      List<SparkColumn> inputs = new ArrayList<>();
      int[] widths = inputWidths(source, step, wanted, exact);
      boolean exactInputs = step.kind() != Kind.SELECTS;
      for (Source input : source.inputs) {
        inputs.add(column(input, widths[inputs.size()], exactInputs, depth + 1));
      }
      try {
        source.computed = compute(step, source.inputs, inputs);
      } catch (Refusal refusal) {
        throw refusal.in(step.stage().name());
      }
    }
    return source.computed;
  }

  private static int[] inputWidths(Source source, ColumnStep step, int wanted, boolean exact) {
    int[] widths = source.inputs.stream().mapToInt(input -> input.width).toArray();
    int unknownCount = (int) IntStream.of(widths).filter(width -> width == UNKNOWN).count();
    long rest =
        wanted - IntStream.of(widths).filter(width -> width != UNKNOWN).asLongStream().sum();
    for (int i = 0; i < widths.length; i++) {
      boolean known = widths[i] != UNKNOWN;
      widths[i] =
          switch (step.kind()) {
            case OF_LABEL, OF_NUMBER -> NUMBER;
            case OF_VECTOR -> step.width();
            case SELECTS -> known ? widths[i] : step.width();
            // A norm needs the whole vector, of which a selection shows only a part.
            case KEEPS_SHAPE -> known ? numberIfOne(widths[i]) : exact ? wanted : NUMBER;
            case ASSEMBLES ->
                numberIfOne(known ? widths[i] : exact && unknownCount == 1 ? (int) rest : 1);
          };
    }
    return widths;
  }

  private static int numberIfOne(int width) {
    return width <= 1 ? NUMBER : width;
  }

  private SparkColumn compute(ColumnStep step, List<Source> sources, List<SparkColumn> inputs) {
    pipeline.beginStep(step.stage().name());
    StepContext context = new StepContext(pipeline, step.stage(), inputs, labelled(sources));
    if (step.kind() != Kind.ASSEMBLES) {
      requireShape(step, context.input());
      if (context.input().isVector()) {
        context.refuse(context.input().isNull(), "is missing");
      }
      noteImputation(step, sources.getFirst());
    }
    SparkColumn column = step.rule().apply(context);
    elementCount += column.width();
    Limits.check(elementCount, Limits.MAX_SPARK_ELEMENTS, "or more elements in all its columns");
    return column;
  }

  private static void requireShape(ColumnStep step, SparkColumn input) {
    String name = Refusal.quote(step.inputs().getFirst());
    switch (step.kind()) {
      case OF_LABEL, OF_NUMBER -> {
        if (input.isVector()) {
          throw Refusal.damaged("it takes a number, and " + name + " is a vector");
        }
      }
      case OF_VECTOR, SELECTS -> {
        if (input.width() < step.width()
            || (step.kind() == Kind.OF_VECTOR && input.width() > step.width())) {
          throw unknownWidth(
              "it takes %d elements from %s, and the stages before it show %d"
                  .formatted(step.width(), name, input.width()));
        }
      }
      case KEEPS_SHAPE, ASSEMBLES -> {}
    }
  }

  /// A column that any other step takes holds numbers, even for an indexer.
  private Optional<InputColumn> labelled(List<Source> sources) {
    return sources.stream()
        .limit(1)
        .filter(source -> source.step == null)
        .filter(source -> source.users.stream().allMatch(user -> user.kind() == Kind.OF_LABEL))
        .findFirst()
        .map(source -> feature(source.name));
  }

  private void noteImputation(ColumnStep step, Source input) {
    if (step.stage().name().equals("Imputer") && input.step == null && input.users.size() == 1) {
      imputations.put(
          feature(input.name).index(), NumberStages.imputationOf(step.stage(), input.name));
    }
  }

  private SparkColumn ownColumn(String name, int width) {
    if (width == NUMBER) {
      Expression value = feature(name).value();
      return SparkColumn.ofNumber(new Element(value), doubles.isMissing(value));
    }
    List<Element> elements =
        IntStream.range(0, width)
            .mapToObj(i -> new Element(feature(name + "[" + i + "]").value()))
            .toList();
    return new SparkColumn(elements, true, doubles.constant(0));
  }

  private InputColumn feature(String name) {
    Limits.check(features.size(), Limits.MAX_SPARK_VECTOR, "or more input values");
    return features.computeIfAbsent(name, pipeline::addColumn);
  }
}
