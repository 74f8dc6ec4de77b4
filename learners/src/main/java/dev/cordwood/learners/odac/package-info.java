/// Online divisive-agglomerative clustering: which of many time series move together. Start at
/// [dev.cordwood.learners.odac.Odac].
@NullMarked
package dev.cordwood.learners.odac;

import org.jspecify.annotations.NullMarked;
