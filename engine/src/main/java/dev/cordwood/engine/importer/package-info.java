/// Finds a model's format from its content.
@NullMarked
package dev.cordwood.engine.importer;

import org.jspecify.annotations.NullMarked;
