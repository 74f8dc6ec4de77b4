/// What all commands share: their streams and failures, their output files, and common options.
@NullMarked
package dev.cordwood.cli.common;

import org.jspecify.annotations.NullMarked;
