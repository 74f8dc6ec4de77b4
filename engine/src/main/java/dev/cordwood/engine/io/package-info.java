/// File handling that Cordwood's modules share.
@NullMarked
package dev.cordwood.engine.io;

import org.jspecify.annotations.NullMarked;
