/// Parses the command line, calls the library and prints.
@NullMarked
package dev.cordwood.cli;

import org.jspecify.annotations.NullMarked;
