/// What the wire protocols have in common.
@NullMarked
package dev.cordwood.server.protocol;

import org.jspecify.annotations.NullMarked;
