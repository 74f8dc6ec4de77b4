package dev.cordwood.trainer.distributed;

import dev.cordwood.kernels.train.BinTree;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One job's orders to every partition. Asking twice does no harm.
///
/// @param firstCall the number of the first of `calls`, counted over the whole run
/// @param calls to make, unless they have been made
/// @param question to answer after that
/// @param history all trees before `firstCall`, which then starts a round; sent only when a
///   partition has to start afresh
record PartitionRequest<A extends Serializable>(
    long firstCall, List<BackendCall> calls, Question<A> question, @Nullable List<BinTree> history)
    implements Serializable {}
