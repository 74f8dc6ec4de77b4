/// The rounds of boosting and of random forests, written once above
/// [dev.cordwood.kernels.train.TrainingBackend], and the forest that they make.
@NullMarked
package dev.cordwood.trainer.boost;

import org.jspecify.annotations.NullMarked;
