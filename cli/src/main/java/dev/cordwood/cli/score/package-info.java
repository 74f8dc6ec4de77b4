/// `score` and `evaluate`, for forests and for saved learners.
@NullMarked
package dev.cordwood.cli.score;

import org.jspecify.annotations.NullMarked;
