/// `stream`, with its checkpoints.
@NullMarked
package dev.cordwood.cli.stream;

import org.jspecify.annotations.NullMarked;
