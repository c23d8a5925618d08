// A level is a fraction of a device's maximum; a raw value is what the device takes.
#pragma once

// How a device's raw values relate to its light. The kernel's `scale` file says.
enum level_scale {
	SCALE_LINEAR, // also when it is unknown
	SCALE_PERCEPTUAL, // the driver applies a curve of its own
};

int level_to_raw(double level, int max);

// The lowest raw value that we choose. It is at least 1, because 0 blacks out some panels.
int level_floor(double floor, int max);

// Between a level and how bright it looks, both 0 to 1. On a linear scale that is the HLG curve of
// ITU-R BT.2100.
double level_to_perceived(double level, enum level_scale scale);
double level_from_perceived(double perceived, enum level_scale scale);

// Moves `raw` by `amount` of perceived brightness, and by at least one unit, within `floor` and
// `max`.
int level_step(int raw, double amount, int floor, int max, enum level_scale scale);
