package dev.cordwood.bench.learners;

import dev.cordwood.bench.support.BenchmarkDefaults;
import dev.cordwood.learners.reptile.Reptile;
import dev.cordwood.learners.reptile.ReptileTrainer;
import dev.cordwood.learners.svm.FourierSvm;
import dev.cordwood.learners.svm.FourierSvmTrainer;
import dev.cordwood.learners.terms.TermSelector;
import dev.cordwood.peers.SyntheticRows;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/// Milliseconds for one whole fit of the SVM, of Reptile's network and of the term selector.
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(2)
public class SmallModelsBenchmark extends BenchmarkDefaults {
  private static final int TASK_ROWS = 100;
  private static final int PASSES = 10;
  private static final int DOCUMENT_WORDS = 50;
  private static final int VOCABULARY = 20_000;

  @Param({"fourier-svm", "reptile", "terms"})
  public String learner;

  @Param({"5000", "50000"})
  public int rows;

  private Supplier<Object> fit;

  @Setup
  public void prepare() {
    fit =
        switch (learner) {
          case "fourier-svm" -> svm();
          case "reptile" -> reptile();
          case "terms" -> terms();
          default -> throw new IllegalArgumentException("there is no learner " + learner);
        };
  }

  @Benchmark
  public Object fit() {
    return fit.get();
  }

  private Supplier<Object> svm() {
    Dataset data = numbers();
    FourierSvmTrainer trainer = FourierSvmTrainer.builder().build();
    return () -> {
      FourierSvm svm = trainer.train(data);
      if (!svm.convergence().converged()) {
        throw new IllegalStateException("a fit that does not converge is no whole fit");
      }
      return svm;
    };
  }

  /// Reptile's time goes by its rounds, so these grow with the rows: a round draws 100, and each
  /// row is drawn ten times on average.
  private Supplier<Object> reptile() {
    Dataset data = numbers();
    int[] tasks = IntStream.range(0, rows).map(row -> row / TASK_ROWS).toArray();
    Reptile rule = Reptile.builder().innerSteps(10).rounds(PASSES * rows / TASK_ROWS).build();
    ReptileTrainer trainer =
        ReptileTrainer.builder().reptile(rule).batchRows(TASK_ROWS / 10).build();
    return () -> trainer.train(data, tasks);
  }

  /// Words and pairs of words, from texts whose words follow Zipf's law.
  private Supplier<Object> terms() {
    SplittableRandom random = new SplittableRandom(11);
    List<String> texts = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      StringJoiner text = new StringJoiner(" ");
      for (int word = 0; word < DOCUMENT_WORDS; word++) {
        text.add("w" + ((int) Math.pow(VOCABULARY, random.nextDouble()) + row % 2));
      }
      texts.add(text.toString());
      labels.add("class " + row % 2);
    }
    TermSelector selector = TermSelector.builder().ngrams(1, 2).build();
    return () -> selector.select(texts, labels);
  }

  private Dataset numbers() {
    SyntheticRows generated = new SyntheticRows(rows, features, 11);
    double[] filled =
        Arrays.stream(generated.doubles()).map(value -> Double.isNaN(value) ? 0 : value).toArray();
    return Dataset.of(filled, features, generated.labels)
        .withSchema(Schema.of(features).withClasses(List.of("0", "1")));
  }
}
