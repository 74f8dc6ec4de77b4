/// What the tests of several modules need. It knows no other module, so that all can use it.
@NullMarked
package dev.cordwood.testkit;

import org.jspecify.annotations.NullMarked;
