/// A request's rows as they were sent, before they meet a model.
@NullMarked
package dev.cordwood.server.input;

import org.jspecify.annotations.NullMarked;
