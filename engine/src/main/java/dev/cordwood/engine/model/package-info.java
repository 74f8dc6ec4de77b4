/// The one form that every model takes, and the builder that makes it.
@NullMarked
package dev.cordwood.engine.model;

import org.jspecify.annotations.NullMarked;
