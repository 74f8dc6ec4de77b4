/// irithyll's packed files.
@NullMarked
package dev.cordwood.engine.importer.irithyll;

import org.jspecify.annotations.NullMarked;
