/// Small helpers that the other packages share.
@NullMarked
package dev.cordwood.data.support;

import org.jspecify.annotations.NullMarked;
