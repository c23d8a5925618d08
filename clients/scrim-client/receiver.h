// Writes the input that our surfaces receive into their event logs.
#pragma once

#include <stdint.h>

struct client;

void receiver_start(struct client *client);
void receiver_stop(struct client *client);

// Of the last press, or of getting the keyboard if that came later.
uint32_t receiver_serial(const struct client *client);

// left, right and middle, in the order of their evdev codes from BTN_LEFT.
extern const char *const button_names[];
