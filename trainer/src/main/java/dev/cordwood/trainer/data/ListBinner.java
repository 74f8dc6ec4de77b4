package dev.cordwood.trainer.data;

import dev.cordwood.kernels.Rows;
import dev.cordwood.kernels.train.BinLayout;
import dev.cordwood.kernels.train.BinLists;
import dev.cordwood.kernels.train.FeatureCuts;
import java.util.List;

/// Bins the listed features of some rows.
final class ListBinner {
  private ListBinner() {}

  static BinLists bin(Rows rows, int rowCount, List<FeatureCuts> cuts, BinLayout layout) {
    if (!layout.hasListedFeatures()) {
      return BinLists.NONE;
    }
    BinLists.Builder lists = new BinLists.Builder();
    for (int row = 0; row < rowCount; row++) {
      if (rows instanceof SparseValues sparse) {
        for (int entry = sparse.start(row); entry < sparse.start(row + 1); entry++) {
          add(sparse.column(entry), sparse.stored(entry), cuts, layout, lists);
        }
      } else {
        for (int feature = 0; feature < cuts.size(); feature++) {
          add(feature, rows.value(row, feature), cuts, layout, lists);
        }
      }
      lists.endRow();
    }
    return lists.build();
  }

  private static void add(
      int feature, double value, List<FeatureCuts> cuts, BinLayout layout, BinLists.Builder lists) {
    if (layout.isListed(feature)) {
      int bin = cuts.get(feature).bin(value);
      if (bin != layout.absentBin(feature)) {
        lists.add(BinLists.entry(feature, bin));
      }
    }
  }
}
