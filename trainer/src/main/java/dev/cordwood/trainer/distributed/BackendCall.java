package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTest;
import dev.cordwood.kernels.train.BinTree;
import dev.cordwood.kernels.train.FixedPoint;
import dev.cordwood.kernels.train.RowSample;
import java.io.Serializable;
import java.util.BitSet;

/// A call that changes a back end, kept so that each partition can repeat it.
sealed interface BackendCall extends Serializable {
  record BeginRound(RowSample sample) implements BackendCall {}

  record BeginTree(int output, FixedPoint scale, BitSet features) implements BackendCall {}

  record Split(int node, BinTest test, int left) implements BackendCall {}

  record FinishTree(BinTree tree) implements BackendCall {}
}
