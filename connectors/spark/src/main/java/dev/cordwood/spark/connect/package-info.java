/// What only a Spark Connect server calls. Internal.
@NullMarked
package dev.cordwood.spark.connect;

import org.jspecify.annotations.NullMarked;
