/// `incremental` and its steps.
@NullMarked
package dev.cordwood.cli.incremental;

import org.jspecify.annotations.NullMarked;
