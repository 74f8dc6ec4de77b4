/// What the streaming learners share: checks of rows, losses, rates, snapshots and stored forms.
@NullMarked
package dev.cordwood.trainer.stream.common;

import org.jspecify.annotations.NullMarked;
