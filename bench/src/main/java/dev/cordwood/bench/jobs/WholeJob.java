package dev.cordwood.bench.jobs;

import dev.cordwood.bench.models.ModelFolder;
import dev.cordwood.bench.support.Python;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/// The jobs that `bin/bench jobs` times. Their inputs are named as in `job_files.py`.
enum WholeJob {
  VERSION("`cordwood --version`", "", ""),
  SMALL("100 rows of CSV, a 4 MB JSON model", "job-xgboost.json", "job-100.csv"),
  LIBRARY("Library: a JSON file to 10,000 answers", "job-xgboost.json", "job-10k.floats"),
  LIBRARY_VECTORS("The same with the Vector API's module", "job-xgboost.json", "job-10k.floats"),
  MILLION("A million rows by 30, Parquet", "job-xgboost.json", "job-1m.parquet"),
  CATBOOST(
      "CatBoost with text categories, a million rows", "job-catboost.cbm", "job-census.parquet"),
  TEN_MILLION("Ten million rows by 30, Parquet", "job-xgboost.json", "job-10m.parquet"),
  TRAIN_CSV("Training on 200,000 rows by 30, CSV", "", "job-train.csv"),
  TRAIN_PARQUET("The same from Parquet", "", "job-train.parquet");

  final String title;
  private final String model;
  private final String data;

  WholeJob(String title, String model, String data) {
    this.title = title;
    this.model = model;
    this.data = data;
  }

  /// Makes the inputs that are missing. The first contender is the baseline.
  List<Contender> contenders(Installs installs) throws IOException {
    return switch (this) {
      case VERSION -> installs.printingTheVersion();
      case LIBRARY -> installs.callingALibrary(input(model), input(data), List.of());
      case LIBRARY_VECTORS ->
          installs.callingALibrary(
              input(model), input(data), List.of("--add-modules=jdk.incubator.vector"));
      case TRAIN_CSV, TRAIN_PARQUET -> installs.training(input(data));
      case SMALL, MILLION, CATBOOST, TEN_MILLION -> installs.scoring(input(model), input(data));
    };
  }

  private static String input(String name) throws IOException {
    Path file =
        ModelFolder.keep(
            ModelFolder.resolve(name),
            partial -> {
              System.err.println("Making " + name);
              List<String> maker =
                  Python.TRAINERS.command("job_files.py", "make", name, partial.toString());
              Contender.outputOf(new ProcessBuilder(maker));
            });
    return file.toString();
  }
}
