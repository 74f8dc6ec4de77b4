/// `train` with each of its learners, `cross-validate`, `tune`, `refit` and `adapt`.
@NullMarked
package dev.cordwood.cli.train;

import org.jspecify.annotations.NullMarked;
