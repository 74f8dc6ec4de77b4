package dev.cordwood.data.rows;

import dev.cordwood.engine.ValueFormat;
import dev.cordwood.table.Field;
import dev.cordwood.table.Table;
import dev.cordwood.trainer.Loss;
import dev.cordwood.trainer.Schema;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// What a look at a training table has found: its loss, classes and features.
///
/// @param schema with the classes
/// @param columns the table's column for each feature
/// @param fields reads the features from this table, or from another like it
/// @param formats of the columns that hold dates or amounts, features or not
public record TrainingLayout(
    Loss loss,
    Schema schema,
    List<Integer> columns,
    Function<Table, List<Field>> fields,
    TargetColumns jobs,
    Map<Integer, ValueFormat> formats) {}
