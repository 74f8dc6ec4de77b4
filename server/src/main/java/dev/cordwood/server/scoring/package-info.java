/// Takes a request's rows through one version of a model.
@NullMarked
package dev.cordwood.server.scoring;

import org.jspecify.annotations.NullMarked;
