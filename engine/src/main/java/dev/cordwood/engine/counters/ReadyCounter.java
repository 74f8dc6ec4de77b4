package dev.cordwood.engine.counters;

/// One counter's place in the records of its [FamilyTable]: a value for each outcome of its tests.
final class ReadyCounter {
  private final float[] records;
  private final int offset;

  // Its runs in a CounterBlock.
  private final int family;
  private final int outcome;

  ReadyCounter(float[] records, int offset, int family, int outcome) {
    this.records = records;
    this.offset = offset;
    this.family = family;
    this.outcome = outcome;
  }

  float value(CounterBlock block, int row) {
    int start = block.records[family * block.stride + row];
    return records[start + offset + (block.outcomes[outcome * block.stride + row] & 0xFF)];
  }

  void read(CounterBlock block, int firstRow, int count, float[] into) {
    int[] starts = block.records;
    byte[] outcomes = block.outcomes;
    int startsAt = family * block.stride + firstRow;
    int outcomesAt = outcome * block.stride + firstRow;
    for (int row = 0; row < count; row++) {
      into[row] = records[starts[startsAt + row] + offset + (outcomes[outcomesAt + row] & 0xFF)];
    }
  }
}
