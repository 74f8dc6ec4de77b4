package dev.cordwood.cli.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cordwood.cli.Run;
import dev.cordwood.data.prepare.Picture;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArtsceneCommandTest {
  @TempDir Path folder;

  @Test
  void foldersOfImagesBecomeATableThatAClassifierLearns() throws IOException {
    Random random = new Random(1);
    for (String part : new String[] {"train", "test"}) {
      for (int i = 0; i < 20; i++) {
        String kind = i % 2 == 0 ? "upright" : "level";
        write(stripes(i % 2 == 0, random), part + "/" + kind + "/" + i + ".png");
      }
      Files.writeString(folder.resolve(part + "/level/._0.png"), "notes");
      Path table = folder.resolve(part + ".csv");
      assertThat(Run.of("artscene", folder.resolve(part), "--label-by-folder", "-o", table).lines())
          .isEmpty();
    }
    assertThat(folder.resolve("train.csv"))
        .content()
        .startsWith("image,label,r1c1_scale1_vertical,")
        .hasLineCount(21);
    Path table = folder.resolve("train.csv");
    Path units = folder.resolve("units");
    Path start = folder.resolve("start");
    Path model = folder.resolve("model");
    Run.of("federate", "survey", table, "--target=label", "--ignore=image", "-o", units).lines();
    Run.of("federate", "start", units, "-o", start).lines();
    Run.of("federate", "learn", start, table, "--target=label", "-o", model).lines();
    assertThat(
            Run.of("federate", "predict", model, folder.resolve("test.csv"), "--target=label")
                .lines())
        .containsExactly("accuracy 1.0000 (20 of 20 rows)", "precision 1.0000", "recall 1.0000");
  }

  @ParameterizedTest
  @CsvSource({
    BufferedImage.TYPE_BYTE_GRAY + ", 51, 0.2",
    BufferedImage.TYPE_USHORT_GRAY + ", 13107, 0.2",
    BufferedImage.TYPE_3BYTE_BGR + ", 51, 0.2",
    BufferedImage.TYPE_BYTE_BINARY + ", 1, 1",
    BufferedImage.TYPE_INT_ARGB + ", 0, 1"
  })
  void everyKindOfPixelKeepsItsBrightness(int type, int sample, double expected)
      throws IOException {
    BufferedImage image = new BufferedImage(4, 4, type);
    int[] samples = new int[16 * image.getRaster().getNumBands()];
    Arrays.fill(samples, sample);
    image.getRaster().setPixels(0, 0, 4, 4, samples);
    assertThat(Picture.read(write(image, "plain.png"), 256).pixels)
        .containsOnly(new double[] {expected}, within(1e-15));
  }

  @Test
  void aLargeImageIsShrunkByAveraging() throws IOException {
    BufferedImage image = new BufferedImage(16, 8, BufferedImage.TYPE_INT_RGB);
    for (int at = 0; at < 128; at += 2) {
      image.setRGB(at % 16, at / 16, 0xFF0000);
    }
    Picture picture = Picture.read(write(image, "fine.png"), 8);
    assertThat(picture.width).isEqualTo(8);
    assertThat(picture.pixels).hasSize(96).startsWith(0.5, 0, 0).endsWith(0.5, 0, 0);
  }

  @Test
  void badFilesAreNamed() throws IOException {
    Run.of("artscene", folder).assertFailed(1, "holds no PNG");
    Path tiny = write(new BufferedImage(3, 9, BufferedImage.TYPE_INT_RGB), "tiny.png");
    Path cut = Files.write(folder.resolve("cut.png"), Arrays.copyOf(Files.readAllBytes(tiny), 40));
    Path text = Files.writeString(folder.resolve("text.png"), "no image");
    Run.of("artscene", tiny).assertFailed(1, "tiny.png", "at least 4 by 4");
    Run.of("artscene", cut).assertFailed(1, "cut.png is damaged");
    Run.of("artscene", text).assertFailed(1, "text.png is not a PNG");
    Run.of("artscene", folder.resolve("gone.png")).assertFailed(1, "cannot read", "gone.png");
    Run.of("artscene", folder, "-o", tiny).assertFailed(2, "replace");
    Run.of("artscene", tiny, "--max-side=3").assertFailed(2, "--max-side");
  }

  private static BufferedImage stripes(boolean upright, Random random) {
    BufferedImage image = new BufferedImage(24, 16, BufferedImage.TYPE_INT_RGB);
    int phase = random.nextInt(4);
    for (int y = 0; y < 16; y++) {
      for (int x = 0; x < 24; x++) {
        int grey = ((upright ? x : y) + phase) % 4 / 2 * 150 + random.nextInt(100);
        image.setRGB(x, y, grey * 0x010101);
      }
    }
    return image;
  }

  private Path write(BufferedImage image, String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    ImageIO.write(image, "png", file.toFile());
    return file;
  }
}
