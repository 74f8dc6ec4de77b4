/// The Hoeffding tree: its leaves, their statistics and the rule that splits them.
@NullMarked
package dev.cordwood.trainer.stream.hoeffding;

import org.jspecify.annotations.NullMarked;
