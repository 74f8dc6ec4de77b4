package dev.cordwood.kernels.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.kernels.device.driver.DeviceKernel;
import dev.cordwood.kernels.device.training.TrainingKernel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The text of all kernels, in the C that OpenCL and CUDA have in common. Constants that the host
/// also uses are written into it from their Java definitions.
public final class KernelSource {
  /// The most local memory that a kernel declares. OpenCL promises 32 KiB, of which a driver may
  /// keep some; CUDA promises 48.
  public static final int LOCAL_BYTES = 30 << 10;

  private static final List<String> FILES =
      Stream.of(List.of("groups.c"), ScoringKernel.FILES, TrainingKernel.FILES)
          .flatMap(List::stream)
          .toList();

  private KernelSource() {}

  public static List<DeviceKernel> kernels() {
    return Stream.<DeviceKernel>concat(
            Stream.of(ScoringKernel.values()), Stream.of(TrainingKernel.values()))
        .toList();
  }

  /// The whole program, after a prelude that defines the dialect's words.
  public static String after(String prelude) {
    StringBuilder source = new StringBuilder(prelude);
    constants().forEach((name, value) -> source.append("#define " + name + " (" + value + ")\n"));
    for (String file : FILES) {
      source.append("#line 1 \"" + file + "\"\n");
      source.append(read(KernelSource.class.getResourceAsStream(file)));
    }
    return source.toString();
  }

  /// Reads and closes a resource, which only its own module can open.
  public static String read(@Nullable InputStream resource) {
    try (InputStream in = requireNonNull(resource, "a kernel file is missing from its jar")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /// The number by which the kernels know a constant of an enum.
  @SuppressWarnings("EnumOrdinal") // The source is built from the same enum, and never stored.
  public static int code(Enum<?> constant) {
    return constant.ordinal();
  }

  private static Map<String, Object> constants() {
    Map<String, Object> constants = new TreeMap<>();
    constants.put("MAX_GROUP_SIZE", DeviceKernel.MAX_GROUP_SIZE);
    constants.put("LOCAL_BYTES", LOCAL_BYTES);
    constants.putAll(ScoringKernel.constants());
    constants.putAll(TrainingKernel.constants());
    return constants;
  }
}
