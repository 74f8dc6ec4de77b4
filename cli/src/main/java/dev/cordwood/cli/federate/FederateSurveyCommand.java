package dev.cordwood.cli.federate;

import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.LearnerFile;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.cli.tables.NumericColumns;
import dev.cordwood.cli.tables.TableInput;
import dev.cordwood.data.federate.ClientRows;
import dev.cordwood.learners.art.FeatureRanges;
import dev.cordwood.learners.fedart.SharedUnits;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.Schema;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "survey",
    description = "Client, once: saves the range of each feature and the names of the classes.")
final class FederateSurveyCommand implements Runnable {
  private final Streams streams;

  @Parameters(index = "0", paramLabel = "DATA", description = TableInput.DATA)
  private Path data;

  @Mixin private LearnerFile file;
  @Mixin private NumericColumns numeric;
  @Mixin private FederateInput input;

  FederateSurveyCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    file.check(data);
    try {
      ClientRows examples = input.read(data, numeric, streams);
      Schema schema =
          examples
              .schema()
              .withClasses(examples.classNames().stream().distinct().sorted().toList());
      FeatureRanges ranges = FeatureRanges.spanning(examples.rows(), schema.featureCount());
      SharedUnits units =
          input.hasTarget()
              ? SharedUnits.of(schema, ranges)
              : SharedUnits.forClustering(schema, ranges);
      file.save(units.toBytes());
      if (!input.hasTarget()) {
        streams.say("there is no --target, so this survey is for clustering");
      }
    } catch (DataException bad) {
      throw Failure.badInput(TableInput.nameOf(data) + ": " + bad.getMessage());
    }
  }
}
