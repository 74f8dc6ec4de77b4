/// The adaptive random forest: its members, their replacement after a drift, and their vote.
@NullMarked
package dev.cordwood.trainer.stream.bagging;

import org.jspecify.annotations.NullMarked;
