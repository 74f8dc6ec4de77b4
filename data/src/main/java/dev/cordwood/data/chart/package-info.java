/// Draws charts as SVG.
@NullMarked
package dev.cordwood.data.chart;

import org.jspecify.annotations.NullMarked;
