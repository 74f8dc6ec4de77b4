/// Checks of the schemas that learners are given. It is not exported.
@NullMarked
package dev.cordwood.learners.schema;

import org.jspecify.annotations.NullMarked;
