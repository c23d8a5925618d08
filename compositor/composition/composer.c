// One output's frame path: layer list, plan, validate, draw, present.
#include "compositor/composition/composer.h"

#include "compositor/composition/scene_walk.h"
#include "compositor/composition/surface_content.h"
#include "compositor/display/display_controller.h"
#include "util/alloc.h"
#include "util/clock.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/log.h>

// Test commits in one frame. Refusals are remembered, so the next frame goes on from there.
#define MAX_TESTS 4

struct frame {
	int64_t start;
	bool blocking;
	bool with_gamma;
	const struct frame_plan *plan;
	struct plane_config config;
	struct frame_cost cost;
	pixman_region32_t no_damage; // stays empty, so it needs no finishing
};

void composer_init(struct composer *composer, struct wlr_output *output) {
	*composer = (struct composer){0};
	layer_list_init(&composer->list, output);
	target_init(&composer->target, output);
	busy_layers_init(&composer->busy);
	scanout_copies_init(&composer->copies, output);
	strategy_init(&composer->strategy);
	validator_init(&composer->validator);
	presentation_init(&composer->presentation, output);
}

void composer_finish(struct composer *composer) {
	display_destroy(composer->display);
	presentation_finish(&composer->presentation);
	output_layers_release(&composer->planes);
	target_finish(&composer->target);
	scanout_copies_finish(&composer->copies);
	busy_layers_finish(&composer->busy);
	layer_list_finish(&composer->list);
	validator_finish(&composer->validator);
	strategy_finish(&composer->strategy);
}

void composer_set_display(struct composer *composer, struct display *display) {
	display_destroy(composer->display);
	composer->display = display;
	composer->target.overlay_formats = display ? display->overlay_formats : NULL;
	// The CRTC may be another, and still have the table of the output that had it before.
	composer->gamma.pending |= display && wlr_output_get_gamma_size(display->output) > 0;
}

void composer_release_planes(struct composer *composer) {
	if (composer->display) {
		display_darken(composer->display);
	}
	output_layers_release(&composer->planes);
	scanout_copies_keep(&composer->copies, NULL);
	validator_reset(&composer->validator);
	composer->gamma.pending |= composer->gamma.table != NULL; // another session may replace it
}

void composer_read_scene(struct composer *composer, struct wlr_scene_tree *root, int x, int y) {
	if (!single_surface_read(&composer->single, &composer->list, x, y)) {
		scene_walk(&composer->list, root, x, y);
	}
}

void composer_end_frame(struct composer *composer) {
	layer_list_settle(&composer->list);
	single_surface_cancel(&composer->single);
}

static void plan_frame(struct composer *composer, struct frame *frame, enum reason inhibit) {
	struct plan_input input = {&composer->list, composer->display, &composer->validator,
		&composer->busy, composer->target.renderer->on_gpu, inhibit};
	frame->plan = single_surface_plan(&composer->single, &composer->strategy, &input, frame->start);
	frame->plan = frame->plan ? frame->plan : strategy_make_plan(&composer->strategy, &input);
	struct plane_config *config = &frame->config;
	plane_config_build(config, &composer->list, frame->plan, composer->display);
	if (config->planes[0].layout.id == PLANE_ID_BLANK) {
		plane_set_buffer(&config->planes[0], composer->target.blank);
	}
}

// Gives each plane a buffer to be tested with. Returns one for which there is none, or NULL.
static const struct plane *find_buffers(struct composer *composer, struct frame *frame) {
	struct plane_config *config = &frame->config;
	for (int i = 0; i < config->count; i++) {
		struct plane *plane = &config->planes[i];
		if (i == config->target) {
			struct wlr_buffer *sample = target_sample(&composer->target, config->target_kind);
			if (!sample) {
				return plane;
			}
			plane_set_buffer(plane, sample);
		} else if (!plane->buffer &&
			!scanout_copies_update(&composer->copies, plane,
				frame_plan_for(frame->plan, plane->layer)->source, i == 0)) {
			return plane;
		}
	}
	return NULL;
}

static void note_refusals(struct composer *composer, const struct plane_config *config) {
	const struct display *display = composer->display;
	for (int i = 0; !display->revoked && i < config->count; i++) {
		if (config->planes[i].blamed) {
			char *what = plane_describe(&config->planes[i]);
			failure_log_add(&composer->failure_logs->refusals, display->output->name, what,
				display->refusals[i]);
			free(what);
		}
	}
}

static void note_failure(struct composer *composer, const struct frame *frame) {
	const struct display *display = composer->display;
	if (display->revoked) {
		return;
	}
	composer->stats.failed_commits++;
	char *top = plane_describe(&frame->config.planes[frame->config.count - 1]);
	char *what = xformat("a frame%s with %d lit; on top: %s",
		frame->with_gamma ? " and its gamma table" : "", frame->config.count, top);
	failure_log_add(
		&composer->failure_logs->failures, display->output->name, what, display->failure);
	free(what);
	free(top);
}

// Plans until the display accepts, or else plans all client.
static void negotiate(struct composer *composer, struct frame *frame, enum reason inhibit) {
	struct plane_config *config = &frame->config;
	for (int tests = 0;; tests++) {
		plan_frame(composer, frame, inhibit);
		if (plane_config_is_flat(config)) {
			return;
		}
		const struct plane *lacking = find_buffers(composer, frame);
		if (!lacking && validator_has_accepted(&composer->validator, config)) {
			composer->stats.validations_skipped++;
			return;
		}
		if (tests >= MAX_TESTS) {
			inhibit = REASON_REJECTED;
			continue;
		}
		if (lacking) {
			validator_refuse(&composer->validator, lacking, frame->start);
			continue;
		}
		composer->stats.validations_made++;
		output_layers_test(&composer->planes, composer->display, config);
		if (validator_record(&composer->validator, config, frame->start)) {
			return;
		}
		note_refusals(composer, config);
	}
}

static bool draw_and_commit(struct composer *composer, struct frame *frame) {
	struct plane_config *config = &frame->config;
	struct target *target = &composer->target;
	target_collect_damage(target, &composer->list, frame->plan);
	if (config->target >= 0) {
		struct plane *plane = &config->planes[config->target];
		struct wlr_buffer *buffer = target_draw(target, &composer->list, frame->plan,
			config->target_kind, plane->layout.box, &frame->cost.client_pixels);
		if (!buffer) {
			composer->planes.lit = 0;
			return false;
		}
		frame->cost.work = target->renderer->work;
		plane_set_buffer(plane, buffer);
		plane->damage = &target->damage;
	}
	if (config->planes[0].layout.id == PLANE_ID_BLANK) {
		config->planes[0].damage = &frame->no_damage;
	}
	struct wlr_output_state state;
	wlr_output_state_init(&state);
	state.allow_reconfiguration = frame->blocking;
	struct gamma *gamma = &composer->gamma;
	if (frame->with_gamma && gamma->table) {
		wlr_output_state_set_gamma_lut(&state, gamma->size, gamma->table,
			gamma->table + gamma->size, gamma->table + 2 * gamma->size);
	} else if (frame->with_gamma) {
		wlr_output_state_set_gamma_lut(&state, 0, NULL, NULL, NULL);
	}
	bool ok = output_layers_commit(&composer->planes, composer->display, config, &state);
	wlr_output_state_finish(&state);
	if (!ok) {
		note_failure(composer, frame);
	}
	return ok;
}

// A gamma table is given up only when it has twice been all that stood in a frame's way.
static bool commit_without_gamma(struct composer *composer, struct frame *frame) {
	frame->with_gamma = false;
	if (!draw_and_commit(composer, frame)) {
		return false;
	}
	struct gamma *gamma = &composer->gamma;
	gamma->refused = ++gamma->failures > 1;
	gamma->pending = !gamma->refused;
	return true;
}

// Falls back until a commit succeeds: first to an all-client frame, then to one with no new gamma.
static bool commit_somehow(struct composer *composer, struct frame *frame) {
	bool ok = draw_and_commit(composer, frame);
	if (!ok && !composer->display->revoked && !plane_config_is_flat(&frame->config)) {
		wlr_log(WLR_INFO, "%s did not take a frame on planes; drawing it instead",
			composer->list.output->name);
		validator_record_failure(&composer->validator, frame->start);
		plan_frame(composer, frame, REASON_REJECTED);
		ok = draw_and_commit(composer, frame);
	}
	if (ok && frame->with_gamma) {
		composer->gamma.pending = false;
		composer->gamma.failures = 0;
	}
	return ok ||
		(frame->with_gamma && !composer->display->revoked && commit_without_gamma(composer, frame));
}

static void note_sampled(struct composer *composer, struct frame *frame) {
	const struct layer_list *list = &composer->list;
	for (size_t i = list->span.first; i < list->span.end; i++) {
		const struct layer *layer = list->stack[i];
		bool on_plane = !frame_plan_for(frame->plan, layer)->reason;
		if (on_plane) {
			frame->cost.device_pixels += layer_changed_pixels(layer);
		}
		if (layer->content) {
			presentation_add(&composer->presentation, layer->content->surface, on_plane);
		}
	}
}

void composer_release_clients(struct composer *composer, struct layer_span span) {
	const struct layer_list *list = &composer->list;
	struct timespec now = clock_to_timespec(clock_now());
	for (size_t i = span.first; i < span.end; i++) {
		if (list->stack[i] && list->stack[i]->content) {
			wlr_surface_send_frame_done(list->stack[i]->content->surface, &now);
		}
	}
}

bool composer_present(struct composer *composer, enum reason inhibit, bool blocking) {
	struct frame frame = {
		.start = clock_now(), .blocking = blocking, .with_gamma = composer->gamma.pending};
	if (!composer->target.blank && !target_prepare(&composer->target, NULL)) {
		scanout_copies_keep(&composer->copies, NULL);
		return false;
	}
	composer->copies.pixels = 0;
	busy_layers_update(&composer->busy, &composer->list, frame.start);
	pixman_region32_init(&frame.no_damage);
	composer->target.renderer->work = (struct render_work){0};
	validator_age(&composer->validator, &composer->list, composer->display, frame.start);
	if (!single_surface_weigh(&composer->single, &composer->strategy, &composer->list)) {
		strategy_weigh(&composer->strategy, &composer->list, frame.start);
	}
	if (!inhibit && frame.start < composer->validator.suspended_until) {
		inhibit = REASON_REJECTED;
	}
	negotiate(composer, &frame, inhibit);
	bool ok = commit_somehow(composer, &frame);
	pixman_region32_clear(&composer->target.damage);
	scanout_copies_keep(&composer->copies, ok ? &frame.config : NULL);
	frame.cost.copied_pixels = composer->copies.pixels;
	display_want(composer->display, frame.plan->planes_wanted);
	if (ok) {
		note_sampled(composer, &frame);
		stats_add_frame(&composer->stats, &frame.cost, clock_now() - frame.start);
	}
	return ok;
}
