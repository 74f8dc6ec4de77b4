/// Streams a table through a model into a table of results.
@NullMarked
package dev.cordwood.data.score;

import org.jspecify.annotations.NullMarked;
