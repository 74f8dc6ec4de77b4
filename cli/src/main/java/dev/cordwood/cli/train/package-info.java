/// `train` with each of its learners, and `adapt`.
@NullMarked
package dev.cordwood.cli.train;

import org.jspecify.annotations.NullMarked;
