/// The Open Inference Protocol over REST, with Triton's binary tensor extension.
@NullMarked
package dev.cordwood.server.openinference;

import org.jspecify.annotations.NullMarked;
