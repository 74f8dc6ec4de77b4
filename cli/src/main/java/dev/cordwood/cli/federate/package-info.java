/// `federate` and its steps.
@NullMarked
package dev.cordwood.cli.federate;

import org.jspecify.annotations.NullMarked;
