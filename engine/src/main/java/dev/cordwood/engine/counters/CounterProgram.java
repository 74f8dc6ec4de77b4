package dev.cordwood.engine.counters;

import dev.cordwood.engine.model.Counters;
import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.Scratch;
import java.util.List;

/// A model's counters, compiled for scoring. All threads share it.
///
/// CatBoost hashes and looks up a key for each of hundreds of tables. Here a row takes three steps:
///
/// 1. [KeyParts] evaluates each label and each test once.
/// 2. One lookup for each [Family] of tables finds a record of ready values.
/// 3. The outcome of a counter's tests picks its value in that record ([ReadyCounter]).
///
/// Each step runs over all rows of a block in a short loop, so that their cache misses overlap.
public final class CounterProgram {
  private final KeyParts parts;
  private final FamilyTable[] families;
  private final ReadyCounter[] counters;

  public CounterProgram(Counters model) {
    List<Family> all = Family.of(model.tables());
    KeyParts.Builder keyParts = new KeyParts.Builder();
    this.families = new FamilyTable[all.size()];
    this.counters = new ReadyCounter[model.count()];
    for (int family = 0; family < families.length; family++) {
      families[family] = new FamilyTable(all.get(family), keyParts);
      int offset = 0;
      for (Family.Member member : all.get(family).members()) {
        int outcome = keyParts.outcome(member.tests());
        for (int i = 0; i < member.table().width(); i++) {
          counters[member.firstCounter() + i] =
              new ReadyCounter(families[family].records, offset, family, outcome);
          offset += 1 << member.tests().size();
        }
      }
    }
    this.parts = keyParts.build();
  }

  /// The scratch memory that a row takes, in units of four bytes.
  public int cellsPerRow() {
    return 2 * (1 + parts.labelCount()) + parts.outcomeCount() / 4 + families.length;
  }

  /// Looks up `count` rows, which are then rows 0 and on of the block.
  public void lookUp(Rows rows, int firstRow, int count, CounterBlock block, Scratch scratch) {
    block.reserve(count, parts, families.length, scratch);
    if (count == 1) {
      parts.fillOne(rows, firstRow, block.terms, block.outcomes);
      for (int family = 0; family < families.length; family++) {
        block.records[family] = families[family].lookUpOne(block.terms, block.outcomes);
      }
    } else {
      parts.fill(rows, firstRow, block);
      for (int family = 0; family < families.length; family++) {
        families[family].lookUp(block, family * block.stride);
      }
    }
  }

  /// A counter's value for a row of the block.
  public float value(int counter, CounterBlock block, int row) {
    return counters[counter].value(block, row);
  }

  /// As [#value], for `count` rows.
  public void read(int counter, CounterBlock block, int firstRow, int count, float[] into) {
    counters[counter].read(block, firstRow, count, into);
  }
}
