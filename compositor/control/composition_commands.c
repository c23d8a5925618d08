// The commands about layers, planes and screenshots.
#include "compositor/composition/screenshot.h"
#include "compositor/control/bug_report.h"
#include "compositor/control/command.h"
#include "compositor/control/json_report.h"
#include "compositor/display/virtual/plane_blend.h"
#include "compositor/display/virtual/virtual_display.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/transform.h>

static void report_each(
	struct call *call, void (*report)(yyjson_mut_doc *, yyjson_mut_val *, const struct output *)) {
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "outputs");
	struct output *output;
	wl_list_for_each(output, &call->desktop->outputs->list, link) {
		if (call_selects_output(call, output)) {
			report(call->doc, yyjson_mut_arr_add_obj(call->doc, list), output);
		}
	}
}

static bool run_layers(struct call *call) {
	report_each(call, report_layers);
	return true;
}

static bool run_stats(struct call *call) {
	const struct renderer *renderer = call->desktop->outputs->renderer;
	report_text(call->doc, call->result, "renderer", renderer->name);
	yyjson_mut_obj_add_bool(call->doc, call->result, "gpu", renderer->on_gpu);
	yyjson_mut_obj_add_uint(call->doc, call->result, "effect_bytes",
		renderer->effect_bytes - renderer_cache_bytes(renderer));
	yyjson_mut_obj_add_uint(call->doc, call->result, "cache_bytes", renderer_cache_bytes(renderer));
	yyjson_mut_obj_add_uint(call->doc, call->result, "heap_bytes", heap_in_use());
	report_each(call, report_stats);
	return true;
}

static bool run_planes(struct call *call) {
	outputs_set_planes(
		call->desktop->outputs, toggled(&call->values[0], call->desktop->outputs->timing.planes));
	return true;
}

static bool run_tint(struct call *call) {
	outputs_set_tint(
		call->desktop->outputs, toggled(&call->values[0], call->desktop->outputs->style.tint));
	return true;
}

// Turns a picture of an output's buffer the way that a person sees it.
static bool turn_upright(struct picture *picture, enum wl_output_transform transform) {
	if (transform == WL_OUTPUT_TRANSFORM_NORMAL) {
		return true;
	}
	struct picture upright = {
		picture->width, picture->height, malloc((size_t)picture->width * picture->height * 4)};
	if (!upright.pixels) {
		return false;
	}
	wlr_output_transform_coords(transform, &upright.width, &upright.height);
	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			struct wlr_box pixel = {x, y, 1, 1};
			wlr_box_transform(&pixel, &pixel, transform, picture->width, picture->height);
			upright.pixels[(size_t)pixel.y * upright.width + pixel.x] =
				picture->pixels[(size_t)y * picture->width + x];
		}
	}
	free(picture->pixels);
	*picture = upright;
	return true;
}

static bool run_screenshot(struct call *call) {
	struct output *output = call_output(call);
	if (!output) {
		return false;
	}
	struct wlr_output *wlr = output->wlr_output;
	if (!wlr->enabled) {
		return fail(&call->error, "%s is off", wlr->name);
	}
	if (call->panel && !output_is_virtual(wlr)) {
		return fail(&call->error, "--panel needs a virtual display, and %s is not one", wlr->name);
	}
	bool ok = call->panel ? panel_blend(wlr, &call->picture)
						  : snapshot_take(&output->scheduler.composer, &call->picture);
	if (!ok || !turn_upright(&call->picture, wlr->transform)) {
		return fail(&call->error, "cannot take a picture of %s", wlr->name);
	}
	report_text(call->doc, call->result, "output", wlr->name);
	yyjson_mut_obj_add_int(call->doc, call->result, "width", call->picture.width);
	yyjson_mut_obj_add_int(call->doc, call->result, "height", call->picture.height);
	return true;
}

// Every query waits for the outputs to catch up, and that is all this one is for.
static bool run_sync(struct call *call) {
	return true;
}

const struct command composition_commands[] = {
	{"layers", "how each layer of the last frame was composed, and why", run_layers,
		QUERY | TAKES_OUTPUT},
	{"stats", "frames, validations, pixels and frame times", run_stats, QUERY | TAKES_OUTPUT},
	{"report", "versions, drivers, planes and recent failures, for a bug report", diagnosis_run,
		QUERY},
	{"planes", "offload layers to planes, or draw them all", run_planes, 0,
		{{.choices = off_on_toggle}}},
	{"planes tint", "mark what the renderer draws", run_tint, 0, {{.choices = off_on_toggle}}},
	{"screenshot", "the composed picture; scrimctl takes a FILE.png to save it in", run_screenshot,
		QUERY | TAKES_OUTPUT | TAKES_PANEL},
	{"sync", "wait until all that clients have committed has been composed", run_sync, QUERY},
	{0},
};
