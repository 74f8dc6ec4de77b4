/// Draws charts as SVG.
@NullMarked
package dev.cordwood.cli.chart;

import org.jspecify.annotations.NullMarked;
