package dev.cordwood.engine.cord;

import static dev.cordwood.kernels.layout.LittleEndian.I32;
import static dev.cordwood.kernels.layout.LittleEndian.I64;

import dev.cordwood.engine.model.Model;
import dev.cordwood.kernels.layout.Section;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/// Writes a model as a `.cord` file. The same model always gives the same bytes.
public final class CordWriter {
  private CordWriter() {}

  public static void write(Model model, OutputStream out) throws IOException {
    Map<Section, MemorySegment> sections = new EnumMap<>(Section.class);
    for (Section section : Section.values()) {
      if (model.packed().count(section) > 0) {
        sections.put(section, model.packed().section(section));
      }
    }
    sections.put(Section.METADATA, MemorySegment.ofArray(MetadataJson.write(model.metadata())));

    MemorySegment head = zeros(CordFormat.entryAt(sections.size()));
    List<MemorySegment> body = new ArrayList<>(List.of(head.asSlice(CordFormat.HEADER_BYTES)));
    long end = head.byteSize();
    int index = 0;
    for (Map.Entry<Section, MemorySegment> section : sections.entrySet()) {
      MemorySegment padding = zeros(Math.floorMod(-end, CordFormat.ALIGNMENT));
      long entry = CordFormat.entryAt(index++);
      head.set(I32, entry + CordFormat.ENTRY_ID_AT, section.getKey().id());
      head.set(I64, entry + CordFormat.ENTRY_OFFSET_AT, end + padding.byteSize());
      head.set(I64, entry + CordFormat.ENTRY_LENGTH_AT, section.getValue().byteSize());
      body.add(padding);
      body.add(section.getValue());
      end += padding.byteSize() + section.getValue().byteSize();
    }

    head.copyFrom(MemorySegment.ofArray(CordFormat.MAGIC));
    head.set(I32, CordFormat.VERSION_AT, versionFor(model));
    head.set(I32, CordFormat.SECTION_COUNT_AT, sections.size());
    head.set(I64, CordFormat.FILE_BYTES_AT, end);
    head.set(I32, CordFormat.BODY_CHECKSUM_AT, CordFormat.checksum(body));
    MemorySegment checked = head.asSlice(0, CordFormat.HEADER_CHECKSUM_AT);
    head.set(I32, CordFormat.HEADER_CHECKSUM_AT, CordFormat.checksum(List.of(checked)));
    CordFormat.copy(List.of(head.asSlice(0, CordFormat.HEADER_BYTES)), out);
    CordFormat.copy(body, out);
  }

  /// A reader of version 1 would skip a missing marker or a pipeline's stages, and give other
  /// scores.
  private static int versionFor(Model model) {
    return model.metadata().features().hasMarker() || model.metadata().needsPipeline() ? 2 : 1;
  }

  private static MemorySegment zeros(long bytes) {
    return MemorySegment.ofArray(new byte[(int) bytes]);
  }
}
