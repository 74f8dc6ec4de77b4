package dev.cordwood.engine.fields;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The columns of rows that outlast a change of features: those of the forest that they were made
/// for, and then every other name that the caller has set. Each forest reads those that it has.
public final class OpenColumns {
  private static final int NOT_LOOKED_UP = Integer.MIN_VALUE;

  /// Bounds the memory of reused rows whose names come from outside.
  private static final int MAX_ADDED = 100_000;

  private final FeatureNames firstNames;
  private final FeatureLabels firstLabels;
  private final Map<String, Integer> addedColumns = new HashMap<>();
  private final List<String> addedNames = new ArrayList<>();
  private final OpenCells shared;

  // These belong to the forest that scores now.
  private FeatureNames names;
  private RowCells coded;
  private int[] featureByColumn = {};

  public OpenColumns(FeatureNames names, FeatureLabels labels) {
    this.firstNames = names;
    this.firstLabels = labels;
    this.shared = new OpenCells(this);
    this.names = names;
    this.coded = new RowCells(new CellCoder(labels), null);
  }

  /// The name's column, which is added if it is new.
  public int find(String name) {
    Integer added = addedColumns.get(name);
    if (added != null) {
      return added;
    }
    int column = firstNames.findIfAny(name);
    return column == FeatureNames.ABSENT ? add(name) : column;
  }

  /// The cells of a lone row, or those that the rows of a batch share.
  public RowContent shared() {
    return shared;
  }

  public RowContent newCells() {
    return new OpenCells(this);
  }

  /// Has [RowContent#coded] serve this forest from now on.
  @SuppressWarnings("ReferenceEquality")
  public void codeFor(FeatureNames nextNames, FeatureLabels nextLabels) {
    if (nextNames != names) {
      names = nextNames;
      coded = new RowCells(new CellCoder(nextLabels), null);
      Arrays.fill(featureByColumn, NOT_LOOKED_UP);
    }
  }

  int count() {
    return firstLabels.features.count() + addedNames.size();
  }

  /// The result is valid until the next row is coded.
  @SuppressWarnings("ReferenceEquality")
  RowCells code(OpenCells row) {
    coded.clear();
    if (row != shared) {
      shared.copyTo(coded);
    }
    row.copyTo(coded);
    return coded;
  }

  /// [FeatureNames#ABSENT] if the forest lacks it.
  int featureOf(int column) {
    if (column >= featureByColumn.length) {
      featureByColumn = new int[count()];
      Arrays.fill(featureByColumn, NOT_LOOKED_UP);
    }
    if (featureByColumn[column] == NOT_LOOKED_UP) {
      int added = column - firstLabels.features.count();
      featureByColumn[column] =
          names.findIfAny(added < 0 ? firstLabels.features.name(column) : addedNames.get(added));
    }
    return featureByColumn[column];
  }

  private int add(String name) {
    int column = count();
    if (addedNames.size() == MAX_ADDED) {
      throw new IllegalArgumentException(
          "rows take at most " + MAX_ADDED + " names besides those of their first model");
    }
    addedColumns.put(name, column);
    addedNames.add(name);
    return column;
  }
}
