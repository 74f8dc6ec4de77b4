package dev.cordwood.cli.prepare;

import dev.cordwood.cli.common.Destination;
import dev.cordwood.cli.common.Failure;
import dev.cordwood.cli.common.OutputFiles;
import dev.cordwood.cli.common.Streams;
import dev.cordwood.data.prepare.Picture;
import dev.cordwood.engine.io.IoFailures;
import dev.cordwood.learners.artscene.ArtsceneFilter;
import dev.cordwood.table.TableWriter;
import dev.cordwood.trainer.DataException;
import dev.cordwood.trainer.support.Checks;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "artscene",
    description = "Turns images into a CSV table of their edges and colours, one row each.")
public final class ArtsceneCommand implements Runnable {
  private static final int MAX_SIDE = 16384;

  /// Hidden files are left out: macOS keeps its notes on `a.png` in `._a.png`.
  private static final Pattern IMAGE_NAME =
      Pattern.compile("(?i)[^.].*\\.(png|jpe?g|gif|bmp|tiff?)");

  private final Streams streams;

  @Parameters(
      arity = "1..*",
      paramLabel = "IMAGE",
      description = "PNG, JPEG, GIF, BMP or TIFF files, or folders to search for them.")
  private List<Path> inputs;

  @Option(names = "-o", paramLabel = "FILE", description = Destination.DESCRIPTION)
  private @Nullable Path target;

  @Option(
      names = "--max-side",
      paramLabel = "PIXELS",
      description = "Shrink larger images to this size first. Default: 256.")
  private int maxSide = 256;

  @Option(
      names = "--label-by-folder",
      description = "Add a column 'label' with the name of each image's folder.")
  private boolean labelByFolder;

  public ArtsceneCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void run() {
    Failure.checkingOptions(() -> Checks.between("--max-side", maxSide, 4, MAX_SIDE));
    List<Path> images = inputs.stream().flatMap(input -> imagesAt(input).stream()).toList();
    OutputFiles.requireNotAnInput(target, images.toArray(Path[]::new));
    List<String> textNames = labelByFolder ? List.of("image", "label") : List.of("image");
    try (Destination destination = Destination.open(target, streams)) {
      TableWriter writer =
          destination.produce(
              out -> TableWriter.csv(out, textNames, ArtsceneFilter.schema().featureNames()));
      for (Path image : images) {
        TableWriter.Part row =
            writer.encode(
                1,
                (unused, column) -> column == 0 ? image.toString() : folderOf(image),
                features(image));
        destination.write(unused -> writer.write(row));
      }
      destination.write(unused -> writer.finish());
      destination.commit();
    }
  }

  private float[] features(Path image) {
    Picture picture = Picture.read(image, maxSide);
    picture.warnings.forEach(warning -> streams.warn(image + ": " + warning));
    try {
      double[] features = ArtsceneFilter.features(picture.pixels, picture.width, picture.height);
      float[] rounded = new float[features.length];
      for (int i = 0; i < rounded.length; i++) {
        rounded[i] = (float) features[i];
      }
      return rounded;
    } catch (DataException bad) {
      throw Failure.badInput(image + ": " + bad.getMessage());
    }
  }

  private static String folderOf(Path image) {
    Path folder = image.toAbsolutePath().normalize().getParent();
    return folder == null ? "" : Objects.toString(folder.getFileName(), "");
  }

  private static List<Path> imagesAt(Path input) {
    if (!Files.isDirectory(input)) {
      return List.of(input);
    }
    try (Stream<Path> files = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> images =
          files
              .filter(Files::isRegularFile)
              .filter(file -> IMAGE_NAME.matcher(String.valueOf(file.getFileName())).matches())
              .sorted()
              .toList();
      if (images.isEmpty()) {
        throw Failure.badInput(input + " holds no PNG, JPEG, GIF, BMP or TIFF file");
      }
      return images;
    } catch (IOException failure) {
      throw IoFailures.cannot("read", input, failure);
    }
  }
}
