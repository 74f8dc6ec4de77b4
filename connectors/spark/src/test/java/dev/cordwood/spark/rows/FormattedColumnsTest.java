package dev.cordwood.spark.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.engine.Forest;
import dev.cordwood.engine.ValueFormat;
import dev.cordwood.trainer.Dataset;
import dev.cordwood.trainer.Schema;
import dev.cordwood.trainer.gbdt.GbdtTrainer;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;

class FormattedColumnsTest {
  @Test
  void aDateOfAnyTypeIsItsSeconds() {
    Schema schema = Schema.of(List.of("day")).withValueFormat(0, ValueFormat.DATE_DAY_FIRST);
    Dataset rows = Dataset.of(new double[] {0, 1}, 1, new float[] {0, 1}).withSchema(schema);
    try (Forest forest = GbdtTrainer.builder().rounds(1).build().train(rows)) {
      double seconds = 1_706_745_600;
      assertThat(read(forest, DataTypes.StringType, UTF8String.fromString("01/02/2024")))
          .isEqualTo(seconds);
      assertThat(read(forest, DataTypes.DateType, 19_754)).isEqualTo(seconds);
      assertThat(read(forest, DataTypes.TimestampType, 1_706_745_600_500_000L))
          .isEqualTo(seconds + 0.5);
      assertThat(read(forest, DataTypes.TimestampNTZType, -500_000L)).isEqualTo(-0.5);
      assertThat(read(forest, DataTypes.LongType, 1_706_745_600_000L)).isEqualTo(seconds);
    }
  }

  private static double read(Forest forest, DataType type, Object cell) {
    double[] value = new double[1];
    FeatureReader.of(forest, List.of(type), new int[] {0})
        .read(new GenericInternalRow(new Object[] {cell}), value, 0);
    return value[0];
  }
}
