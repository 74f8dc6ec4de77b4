/// What the writers of other libraries' formats share. Each format has a package below this one.
@NullMarked
package dev.cordwood.engine.exporter;

import org.jspecify.annotations.NullMarked;
