/// Boosting over rows that stay in the partitions of a cluster. A connector sees only
/// [dev.cordwood.trainer.distributed.DistributedTraining].
@NullMarked
package dev.cordwood.trainer.distributed;

import org.jspecify.annotations.NullMarked;
