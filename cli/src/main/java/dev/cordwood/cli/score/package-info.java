/// `score`, `evaluate`, `explain` and `verify`, which put a table through a model.
@NullMarked
package dev.cordwood.cli.score;

import org.jspecify.annotations.NullMarked;
