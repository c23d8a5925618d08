// A level is a linear fraction of a device's maximum; a raw value is what the device takes.
#pragma once

int level_to_raw(double level, int max);

// The lowest raw value that we choose. It is at least 1, because 0 blacks out some panels.
int level_floor(double floor, int max);

// Between a level and how bright it looks, both 0 to 1, by the HLG curve of ITU-R BT.2100.
double level_to_perceived(double level);
double level_from_perceived(double perceived);

// Moves `raw` by `amount` of perceived brightness, and by at least one unit, within `floor` and
// `max`.
int level_step(int raw, double amount, int floor, int max);
