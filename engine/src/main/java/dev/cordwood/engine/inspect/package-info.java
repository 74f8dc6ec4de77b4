/// Describes trees and features to people.
@NullMarked
package dev.cordwood.engine.inspect;

import org.jspecify.annotations.NullMarked;
