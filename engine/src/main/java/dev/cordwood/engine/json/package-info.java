/// JSON and UBJSON as one compact tree of values.
@NullMarked
package dev.cordwood.engine.json;

import org.jspecify.annotations.NullMarked;
