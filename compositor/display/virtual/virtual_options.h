// The description of a virtual display: WxH[@HZ][,OPTION=VALUE]...
#pragma once

#include "compositor/display/display_controller.h"
#include "util/parse.h"

struct virtual_options {
	struct mode mode;
	char name[32]; // empty for the next free HEADLESS-n
	char make[32], model[32], serial[32]; // as a monitor's EDID has them; may be empty
	int planes; // counting the primary, and not the cursor
	bool cursor; // it has a cursor plane
	bool scaling;
	bool blend; // overlays can show what is not opaque
	bool fences; // clients can say when a buffer is ready
	struct plane_features features;
	uint32_t formats; // a bit for each that overlays take, as virtual_format_bit() gives
	int budget; // for the pixels on the planes of all virtual displays together; 0 for no limit
};

bool virtual_options_parse(const char *text, struct virtual_options *options, struct error *error);

// 0 for a DRM format that no virtual display can show.
uint32_t virtual_format_bit(uint32_t format);
