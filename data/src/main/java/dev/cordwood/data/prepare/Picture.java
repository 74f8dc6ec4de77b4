package dev.cordwood.data.prepare;

import dev.cordwood.data.InputException;
import dev.cordwood.engine.io.IoFailures;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/// An image file's pixels, as red, green and blue from 0 to 1. Transparent parts are white.
public final class Picture {
  private static final int CHANNELS = 3;

  public final int width;
  public final int height;
  public final double[] pixels;

  /// What the decoder noticed, such as a file that ends early.
  public final List<String> warnings;

  private Picture(BufferedImage image, int maxSide, List<String> warnings) {
    double factor = Math.min(1, (double) maxSide / Math.max(image.getWidth(), image.getHeight()));
    this.width = shrunk(image.getWidth(), factor);
    this.height = shrunk(image.getHeight(), factor);
    this.pixels = new double[width * height * CHANNELS];
    this.warnings = warnings;
    int[] counts = new int[width * height];
    double[] line = new double[image.getWidth() * CHANNELS];
    for (int y = 0; y < image.getHeight(); y++) {
      readLine(image, y, line);
      int start = (int) ((long) y * height / image.getHeight()) * width;
      for (int x = 0; x < image.getWidth(); x++) {
        int pixel = start + (int) ((long) x * width / image.getWidth());
        counts[pixel]++;
        for (int colour = 0; colour < CHANNELS; colour++) {
          pixels[pixel * CHANNELS + colour] += line[x * CHANNELS + colour];
        }
      }
    }
    Arrays.setAll(pixels, at -> pixels[at] / counts[at / CHANNELS]);
  }

  /// An image with a side longer than `maxSide` is shrunk to fit, by averaging.
  public static Picture read(Path file, int maxSide) {
    try (InputStream bytes = Files.newInputStream(file);
        ImageInputStream in = new MemoryCacheImageInputStream(bytes)) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new InputException(file + " is not a PNG, JPEG, GIF, BMP or TIFF image");
      }
      List<String> warnings = new ArrayList<>();
      return new Picture(decode(readers.next(), in, file, warnings), maxSide, warnings);
    } catch (IOException failure) {
      throw IoFailures.cannot("read", file, failure);
    }
  }

  private static BufferedImage decode(
      ImageReader reader, ImageInputStream in, Path file, List<String> warnings) {
    try {
      reader.addIIOReadWarningListener((unusedReader, warning) -> warnings.add(warning));
      reader.setInput(in, true, true);
      return reader.read(0);
    } catch (IOException | RuntimeException failure) {
      // The decoders meet damage with all kinds of exception.
      throw new InputException(
          file
              + " is damaged or of an unusual kind: "
              + Objects.toString(failure.getMessage(), "it ends early"));
    } finally {
      reader.dispose();
    }
  }

  /// A thin image keeps the four pixels that the filter's grid needs.
  private static int shrunk(int side, double factor) {
    return Math.max(Math.min(side, 4), (int) Math.round(side * factor));
  }

  private static void readLine(BufferedImage image, int y, double[] line) {
    ColorModel model = image.getColorModel();
    boolean grey = model.getColorSpace().getType() == ColorSpace.TYPE_GRAY;
    int[] colours = image.getRGB(0, y, image.getWidth(), 1, null, 0, image.getWidth());
    for (int x = 0; x < colours.length; x++) {
      double opacity = (colours[x] >>> 24) / 255.0;
      for (int colour = 0; colour < CHANNELS; colour++) {
        // Java takes grey values as linear light, and would brighten them on the way to RGB.
        double value =
            grey ? storedGrey(image, x, y) : ((colours[x] >> (16 - 8 * colour)) & 0xFF) / 255.0;
        line[x * CHANNELS + colour] = Math.min(1, opacity * value + (1 - opacity));
      }
    }
  }

  private static double storedGrey(BufferedImage image, int x, int y) {
    boolean whole = image.getRaster().getTransferType() < DataBuffer.TYPE_FLOAT;
    double white = whole ? Math.scalb(1.0, image.getColorModel().getComponentSize(0)) - 1 : 1;
    return image.getRaster().getSampleDouble(x, y, 0) / white;
  }
}
