package dev.cordwood.engine.cord;

import static dev.cordwood.kernels.layout.LittleEndian.I32;
import static dev.cordwood.kernels.layout.LittleEndian.I64;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.engine.model.Limits;
import dev.cordwood.engine.model.Model;
import dev.cordwood.engine.model.Refusal;
import dev.cordwood.kernels.layout.Section;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/// Opens `.cord` files. The model's sections are slices of the file, not copies.
public final class CordReader {
  @FunctionalInterface
  private interface Bytes {
    MemorySegment in(Arena arena) throws IOException;
  }

  private CordReader() {}

  /// Looks at the first five bytes only, so that a mangled or cut file is reported as damaged.
  public static boolean recognizes(String head) {
    return head.startsWith(new String(CordFormat.MAGIC, 0, 5, ISO_8859_1));
  }

  public static Model map(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return open(arena -> channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
    }
  }

  public static Model read(InputStream in) throws IOException {
    MemorySegment bytes = MemorySegment.ofArray(in.readAllBytes());
    return open(
        arena ->
            arena.allocate(bytes.byteSize(), CordFormat.ALIGNMENT).copyFrom(bytes).asReadOnly());
  }

  @SuppressWarnings("MustBeClosedChecker") // The model takes over the arena.
  private static Model open(Bytes bytes) throws IOException {
    Arena arena = Arena.ofShared();
    try {
      MemorySegment file = bytes.in(arena);
      verify(file);
      Map<Section, MemorySegment> sections = sections(file);
      MemorySegment metadata = sections.remove(Section.METADATA);
      if (metadata == null) {
        throw Refusal.damaged("it has no metadata section");
      }
      Limits.check(metadata.byteSize(), Limits.MAX_NODES, "bytes of metadata");
      return new Model(MetadataJson.read(metadata.toArray(ValueLayout.JAVA_BYTE)), sections, arena);
    } catch (IOException | RuntimeException | Error failure) {
      arena.close();
      throw failure;
    }
  }

  private static void verify(MemorySegment file) throws IOException {
    if (file.byteSize() < CordFormat.HEADER_BYTES) {
      throw Refusal.damaged("it is cut short inside its header");
    }
    if (CordFormat.checksum(List.of(file.asSlice(0, CordFormat.HEADER_CHECKSUM_AT)))
        != file.get(I32, CordFormat.HEADER_CHECKSUM_AT)) {
      throw Refusal.damaged("its header does not match its checksum");
    }
    long version = Integer.toUnsignedLong(file.get(I32, CordFormat.VERSION_AT));
    if (version > CordFormat.VERSION) {
      throw Refusal.tooNew(
          "it has .cord format version %d, and this Cordwood reads up to %d; upgrade Cordwood"
              .formatted(version, CordFormat.VERSION));
    }
    long declared = file.get(I64, CordFormat.FILE_BYTES_AT);
    if (declared != file.byteSize()) {
      throw Refusal.damaged(
          (declared > file.byteSize() ? "it is cut short: " : "")
              + "it has %d bytes instead of %d".formatted(file.byteSize(), declared));
    }
    if (CordFormat.checksum(List.of(file.asSlice(CordFormat.HEADER_BYTES)))
        != file.get(I32, CordFormat.BODY_CHECKSUM_AT)) {
      throw Refusal.damaged("its content does not match its checksum");
    }
  }

  /// Skips sections that it does not know: one that changes answers raises the file's version.
  private static Map<Section, MemorySegment> sections(MemorySegment file) {
    int count = file.get(I32, CordFormat.SECTION_COUNT_AT);
    if (count < 0 || CordFormat.entryAt(count) > file.byteSize()) {
      throw Refusal.damaged("its section table runs past its end");
    }
    Map<Section, MemorySegment> sections = new EnumMap<>(Section.class);
    for (int index = 0; index < count; index++) {
      long entry = CordFormat.entryAt(index);
      int id = file.get(I32, entry + CordFormat.ENTRY_ID_AT);
      long offset = file.get(I64, entry + CordFormat.ENTRY_OFFSET_AT);
      long length = file.get(I64, entry + CordFormat.ENTRY_LENGTH_AT);
      if (offset < 0 || length < 0 || length > file.byteSize() - offset) {
        throw Refusal.damaged("section " + id + " lies outside the file");
      }
      for (Section section : Section.values()) {
        if (section.id() == id && sections.put(section, file.asSlice(offset, length)) != null) {
          throw Refusal.damaged("section " + id + " occurs twice");
        }
      }
    }
    return sections;
  }
}
