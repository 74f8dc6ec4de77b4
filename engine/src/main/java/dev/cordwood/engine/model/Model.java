package dev.cordwood.engine.model;

import dev.cordwood.kernels.layout.PackedForest;
import dev.cordwood.kernels.layout.Section;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/// A validated forest, and the owner of its memory.
public final class Model implements AutoCloseable {
  private final Metadata metadata;
  private final PackedForest packed;
  private final Counters counters;
  private final SharedMemory memory;

  /// As bits, since each of thousands of normalised values comes from every column.
  private final Map<Integer, BitSet> derivedSources = new ConcurrentHashMap<>();

  /// Takes over `arena`, which holds the sections, unless it throws.
  ///
  /// @throws Refusal if the sections are not a sound forest
  public Model(Metadata metadata, Map<Section, MemorySegment> sections, Arena arena) {
    this.metadata = metadata;
    this.packed = new PackedForest(sections, metadata.arithmetic(), baseOf(metadata));
    this.memory = new SharedMemory(arena);
    this.counters = Counters.read(packed.section(Section.COUNTERS), metadata.features().count());
    if (counters.count() > 0 && !metadata.stages().isEmpty()) {
      throw Refusal.damaged("it has both counters and a pipeline's steps");
    }
    new ForestValidator(packed, metadata, columnCount(metadata, counters)).validate();
  }

  private Model(Model trees, Metadata metadata, PackedForest packed) {
    this.metadata = metadata;
    this.packed = packed;
    this.counters = trees.counters;
    this.memory = trees.memory;
  }

  /// The same trees in the same memory, under metadata that the trees do not depend on.
  public Model describedBy(Metadata amended) {
    return new Model(this, amended, packed);
  }

  /// The same nodes in the same memory, under metadata with other base margins. Trees of one output
  /// each are dealt to the new outputs in turn.
  public Model withOutputs(Metadata amended) {
    SectionBuffer trees = new SectionBuffer();
    for (int tree = 0; tree < packed.treeCount(); tree++) {
      boolean vector = packed.output(tree) == PackedForest.ALL_OUTPUTS;
      trees.addInt(packed.root(tree));
      trees.addInt(vector ? PackedForest.ALL_OUTPUTS : tree % amended.outputCount());
      trees.addInt(vector ? tree : tree / amended.outputCount());
    }
    Map<Section, MemorySegment> sections = new EnumMap<>(Section.class);
    for (Section section : Section.values()) {
      sections.put(section, packed.section(section));
    }
    MemorySegment dealt = Arena.ofAuto().allocate(trees.byteSize(), Integer.BYTES);
    trees.copyTo(dealt);
    sections.put(Section.TREES, dealt.asReadOnly());
    PackedForest forest = new PackedForest(sections, amended.arithmetic(), baseOf(amended));
    new ForestValidator(forest, amended, columnCount(amended, counters)).validate();
    return new Model(this, amended, forest);
  }

  /// Whether this is `other` with owners for its label lists, and otherwise the same.
  public boolean settles(Model other) {
    Features own = metadata.features();
    Features open = other.metadata.features();
    return packed.equals(other.packed)
        && !open.labelLists().isEmpty()
        && metadata.equals(
            other.metadata.withFeatures(open.withLabels(own.categories(), "", own.labelLists())));
  }

  public Metadata metadata() {
    return metadata;
  }

  public PackedForest packed() {
    return packed;
  }

  public Counters counters() {
    return counters;
  }

  /// The values of a row that a column of the trees comes from: itself, unless it is a counter or
  /// is derived by a pipeline.
  public List<Integer> sources(int column) {
    int further = column - metadata.features().count();
    if (further < 0) {
      return List.of(column);
    }
    return counters.count() > 0
        ? counters.sources(further)
        : derivedSources.computeIfAbsent(further, this::findSources).stream().boxed().toList();
  }

  private BitSet findSources(int derived) {
    return Stages.columnsOf(List.of(metadata.stages().derived().get(derived)));
  }

  private static double[] baseOf(Metadata metadata) {
    double[] base = new double[metadata.outputCount()];
    for (int output = 0; output < base.length; output++) {
      base[output] = metadata.baseMargins().get(output);
    }
    return base;
  }

  /// The columns that trees may read.
  static int columnCount(Metadata metadata, Counters counters) {
    return metadata.features().count() + counters.count() + metadata.stages().derived().size();
  }

  /// The number of rounds that are scored unless the user asks for others.
  public int defaultRounds() {
    return metadata.bestRounds() == 0 ? packed.roundCount() : metadata.bestRounds();
  }

  /// What a margin of the [#defaultRounds] is multiplied by before the link.
  public double marginFactor() {
    Objective objective = metadata.objective();
    return objective.scale()
        / (objective.aggregate() == Aggregate.AVERAGE ? Math.max(1, defaultRounds()) : 1);
  }

  public boolean isOpen() {
    return memory.isOpen();
  }

  @Override
  public void close() {
    memory.close();
  }
}
