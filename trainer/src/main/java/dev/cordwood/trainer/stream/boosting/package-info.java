/// The streaming booster: its growing trees and its boosting loop.
@NullMarked
package dev.cordwood.trainer.stream.boosting;

import org.jspecify.annotations.NullMarked;
