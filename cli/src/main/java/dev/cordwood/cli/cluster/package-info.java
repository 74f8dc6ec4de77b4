/// `cluster`, for rows and for time series.
@NullMarked
package dev.cordwood.cli.cluster;

import org.jspecify.annotations.NullMarked;
