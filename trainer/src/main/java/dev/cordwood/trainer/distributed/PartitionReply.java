package dev.cordwood.trainer.distributed;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/// The reply of some partitions to a [PartitionRequest].
///
/// @param behind whether one of them needs the history, which makes the rest meaningless
/// @param fingerprint the sum of their [BinnedPartition#fingerprint]s
/// @param answer null when none has the rows that the question is about
record PartitionReply<A extends Serializable>(boolean behind, long fingerprint, @Nullable A answer)
    implements Serializable {
  static <A extends Serializable> PartitionReply<A> ofNoRows() {
    return new PartitionReply<>(false, 0, null);
  }

  static <A extends Serializable> PartitionReply<A> needingHistory() {
    return new PartitionReply<>(true, 0, null);
  }

  /// May take over this reply's answer.
  PartitionReply<A> merge(PartitionReply<A> other, Question<A> question) {
    if (behind || other.behind) {
      return needingHistory();
    }
    long both = fingerprint + other.fingerprint;
    if (answer == null || other.answer == null) {
      return new PartitionReply<>(false, both, answer == null ? other.answer : answer);
    }
    return new PartitionReply<>(false, both, question.merge(answer, other.answer));
  }
}
