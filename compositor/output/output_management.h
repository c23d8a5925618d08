// Lets clients work the outputs: wlr-output-management, output power and gamma control.
#pragma once

struct outputs;
struct wl_display;

struct management *management_create(struct wl_display *display, struct outputs *outputs);
void management_destroy(struct management *management);
