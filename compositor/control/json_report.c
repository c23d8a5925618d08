// The JSON that describes things, for both answers and events.
#include "compositor/control/json_report.h"

#include "compositor/brightness/brightness.h"
#include "compositor/brightness/output_brightness.h"
#include "compositor/brightness/override_surface.h"
#include "compositor/display/display_controller.h"
#include "compositor/output/output.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"

#include <math.h>
#include <wlr/types/wlr_output.h>

void report_text(yyjson_mut_doc *doc, yyjson_mut_val *object, const char *key, const char *text) {
	yyjson_mut_obj_add_val(
		doc, object, key, text ? yyjson_mut_strcpy(doc, text) : yyjson_mut_null(doc));
}

char *report_line(yyjson_mut_val *root, size_t *length) {
	// Together the first two flags turn bytes that are not UTF-8 into U+FFFD.
	yyjson_write_flag flags = YYJSON_WRITE_ESCAPE_UNICODE | YYJSON_WRITE_ALLOW_INVALID_UNICODE |
		YYJSON_WRITE_INF_AND_NAN_AS_NULL | YYJSON_WRITE_NEWLINE_AT_END;
	return allocated(yyjson_mut_val_write(root, flags, length));
}

static void add_box(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const char *key, const struct wlr_box *box) {
	const int32_t numbers[] = {box->x, box->y, box->width, box->height};
	yyjson_mut_obj_add_val(
		doc, object, key, yyjson_mut_arr_with_sint32(doc, numbers, LENGTH(numbers)));
}

static void add_rounded(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const char *key, double value) {
	yyjson_mut_obj_add_real(doc, object, key, round(value * 1e6) / 1e6);
}

void report_layers(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output) {
	const struct composer *composer = &output->scheduler.composer;
	static const char *const kinds[] = {
		"surface", "title", "border", "backing", "cursor", "dimmer", "shadow", "panel"};
	const struct display *display = composer->display;
	report_text(doc, object, "name", output->wlr_output->name);
	yyjson_mut_obj_add_int(doc, object, "planes", display ? display_planes(display) : 0);
	yyjson_mut_obj_add_int(doc, object, "planes_used", composer->planes.lit);
	yyjson_mut_obj_add_int(doc, object, "client_pixels", composer->stats.last.client_pixels);
	report_text(doc, object, "unsupported", display ? display->unsupported : NULL);
	yyjson_mut_val *layers = yyjson_mut_obj_add_arr(doc, object, "layers");
	for (size_t i = 0; display && i < composer->list.count; i++) {
		const struct layer *layer = composer->list.stack[i];
		if (layer && layer->kind != LAYER_PANE) {
			const struct layer_plan *plan = frame_plan_for(&composer->strategy.plan, layer);
			yyjson_mut_val *item = yyjson_mut_arr_add_obj(doc, layers);
			report_text(doc, item, "name", layer_name(layer));
			report_text(doc, item, "kind", kinds[layer->kind]);
			report_text(doc, item, "composition", plan->reason ? "client" : "device");
			report_text(doc, item, "reason", reason_name(plan->reason));
			add_box(doc, item, "box", &layer->logical);
			yyjson_mut_obj_add_bool(doc, item, "hole", plan->presence == PRESENCE_HOLE);
		}
	}
}

static void add_cost(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct frame_cost *cost) {
	yyjson_mut_obj_add_int(doc, object, "client_pixels", cost->client_pixels);
	yyjson_mut_obj_add_int(doc, object, "device_pixels", cost->device_pixels);
	yyjson_mut_obj_add_int(doc, object, "copied_pixels", cost->copied_pixels);
	yyjson_mut_obj_add_int(doc, object, "blurred_pixels", cost->work.blurred_pixels);
	yyjson_mut_obj_add_int(doc, object, "draw_calls", cost->work.draw_calls);
	yyjson_mut_obj_add_int(doc, object, "shaded_pixels", cost->work.shaded_pixels);
}

void report_stats(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output) {
	const struct stats *stats = &output->scheduler.composer.stats;
	report_text(doc, object, "name", output->wlr_output->name);
	yyjson_mut_obj_add_uint(doc, object, "frames", stats->frames);
	yyjson_mut_obj_add_uint(doc, object, "missed_vblanks", stats->missed_vblanks);
	yyjson_mut_obj_add_uint(doc, object, "validations_made", stats->validations_made);
	yyjson_mut_obj_add_uint(doc, object, "validations_skipped", stats->validations_skipped);
	yyjson_mut_obj_add_uint(doc, object, "failed_commits", stats->failed_commits);
	add_cost(doc, object, &stats->total);
	add_cost(doc, yyjson_mut_obj_add_obj(doc, object, "last_frame"), &stats->last);
	yyjson_mut_obj_add_int(doc, object, "gpu_time_us", stats->gpu_time / 1000);
	yyjson_mut_val *times = yyjson_mut_obj_add_obj(doc, object, "frame_time_us");
	yyjson_mut_obj_add_int(doc, times, "median", stats_duration(stats, 0.5) / 1000);
	yyjson_mut_obj_add_int(doc, times, "p99", stats_duration(stats, 0.99) / 1000);
	yyjson_mut_obj_add_int(doc, times, "max", stats_duration(stats, 1) / 1000);
}

static void add_mode(
	yyjson_mut_doc *doc, yyjson_mut_val *object, int width, int height, int refresh) {
	yyjson_mut_obj_add_int(doc, object, "width", width);
	yyjson_mut_obj_add_int(doc, object, "height", height);
	add_rounded(doc, object, "refresh", refresh / 1000.0);
}

void report_output(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output,
	const struct shell_output *screen) {
	const struct wlr_output *wlr = output->wlr_output;
	report_text(doc, object, "name", wlr->name);
	report_text(doc, object, "description", wlr->description);
	report_text(doc, object, "make", wlr->make);
	report_text(doc, object, "model", wlr->model);
	report_text(doc, object, "serial", wlr->serial);
	yyjson_mut_obj_add_bool(doc, object, "enabled", output->settings.enabled && !output->covered);
	yyjson_mut_obj_add_bool(doc, object, "power", wlr->enabled);
	add_mode(doc, object, wlr->width, wlr->height, wlr->refresh);
	add_box(doc, object, "box", &output->box);
	add_box(doc, object, "usable", screen ? &screen->usable : &output->box);
	add_rounded(doc, object, "scale", wlr->scale);
	report_text(doc, object, "transform", transform_name(wlr->transform));
	yyjson_mut_obj_add_bool(doc, object, "adaptive_sync",
		wlr->adaptive_sync_status == WLR_OUTPUT_ADAPTIVE_SYNC_ENABLED);
	yyjson_mut_obj_add_val(doc, object, "workspace",
		screen ? yyjson_mut_int(doc, screen->workspace) : yyjson_mut_null(doc));
	yyjson_mut_val *modes = yyjson_mut_obj_add_arr(doc, object, "modes");
	const struct wlr_output_mode *mode;
	wl_list_for_each(mode, &wlr->modes, link) {
		add_mode(doc, yyjson_mut_arr_add_obj(doc, modes), mode->width, mode->height, mode->refresh);
	}
}

void report_light(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output_brightness *light) {
	const struct backlight *backlight = light->backlight;
	double max = backlight->input.max;
	report_text(doc, object, "name", light->output->wlr_output->name);
	add_rounded(doc, object, "level", backlight->ruling.raw / max);
	add_rounded(doc, object, "base", arbiter_base(&backlight->input) / max);
	add_rounded(doc, object, "limit", backlight->input.limit);
	report_text(doc, object, "reason", level_reason_name(backlight->ruling.reason));
	report_text(doc, object, "holder", light->history[0].holder);
	add_rounded(doc, object, "current", backlight->current / max);
	report_text(doc, object, "device", light->device);
	report_text(doc, object, "why", light->why);
	report_text(doc, object, "error", backlight->error.text[0] ? backlight->error.text : NULL);
	add_rounded(doc, object, "dim", backlight->input.dim);
	yyjson_mut_obj_add_bool(doc, object, "auto", light->sensor);
	report_text(doc, object, "sensor", output_brightness_sensor_status(light));
	if (light->sensor && light->sensor->reads) {
		add_rounded(doc, object, "light", light->sensor->reading.value);
		report_text(doc, object, "light_unit", light->sensor->reading.in_lux ? "lux" : "vendor");
	} else {
		yyjson_mut_obj_add_null(doc, object, "light");
		yyjson_mut_obj_add_null(doc, object, "light_unit");
	}
}

void report_light_details(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output_brightness *light) {
	static const char *const sources[] = {"client", "rule", "user"};
	yyjson_mut_val *requests = yyjson_mut_obj_add_arr(doc, object, "requests");
	const struct override_surface *requester;
	wl_list_for_each(requester, &light->brightness->requesters, link) {
		// One that is on no output is listed with the first.
		bool here = requester->light ? requester->light == light
									 : light->brightness->lights.next == &light->link;
		if (here && requester->override.asks) {
			yyjson_mut_val *item = yyjson_mut_arr_add_obj(doc, requests);
			report_text(doc, item, "name", requester->name);
			add_rounded(doc, item, "level", requester->override.level);
			report_text(doc, item, "source", sources[requester->source]);
			report_text(doc, item, "status", override_status_name(requester->override.status));
		}
	}
	yyjson_mut_val *changes = yyjson_mut_obj_add_arr(doc, object, "changes");
	for (size_t i = light->history_length; i-- > 0;) {
		const struct output_brightness_change *change = &light->history[i];
		yyjson_mut_val *item = yyjson_mut_arr_add_obj(doc, changes);
		yyjson_mut_obj_add_int(doc, item, "time", change->time);
		add_rounded(doc, item, "level", change->level);
		add_rounded(doc, item, "base", change->base);
		report_text(
			doc, item, "reason", change->outside ? "outside" : level_reason_name(change->reason));
		report_text(doc, item, "holder", change->holder);
	}
}

void report_window(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct window *window) {
	static const char *const tiles[] = {"floating", "maximized", "left", "right"};
	yyjson_mut_obj_add_uint(doc, object, "id", window->id);
	report_text(doc, object, "app_id", window->app_id);
	report_text(doc, object, "title", window->title);
	report_text(doc, object, "output", window->screen ? window->screen->name : NULL);
	yyjson_mut_obj_add_int(doc, object, "workspace", window->workspace);
	add_box(doc, object, "box", &window->box);
	report_text(doc, object, "state", window->fullscreen ? "fullscreen" : tiles[window->tile]);
	yyjson_mut_obj_add_bool(doc, object, "focused", window->activated);
	yyjson_mut_obj_add_bool(doc, object, "minimized", window->minimized);
	yyjson_mut_obj_add_bool(doc, object, "on_top", window->on_top);
	yyjson_mut_obj_add_bool(doc, object, "all_workspaces", window->all_workspaces);
	yyjson_mut_obj_add_bool(doc, object, "urgent", window->urgent);
	yyjson_mut_obj_add_val(doc, object, "parent",
		window->parent ? yyjson_mut_uint(doc, window->parent->id) : yyjson_mut_null(doc));
}
