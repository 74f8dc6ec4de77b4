/// The tables of a federation's clients.
@NullMarked
package dev.cordwood.data.federate;

import org.jspecify.annotations.NullMarked;
