/// The command that serves models over HTTP.
@NullMarked
package dev.cordwood.cli.serve;

import org.jspecify.annotations.NullMarked;
