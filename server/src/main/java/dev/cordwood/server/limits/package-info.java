/// What a request may use, and how it is refused.
@NullMarked
package dev.cordwood.server.limits;

import org.jspecify.annotations.NullMarked;
