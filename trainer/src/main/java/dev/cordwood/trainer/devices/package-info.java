/// Tests a GPU against the CPU. Start at [dev.cordwood.trainer.devices.DeviceCheck].
@NullMarked
package dev.cordwood.trainer.devices;

import org.jspecify.annotations.NullMarked;
