// The third stage of a frame: remembers the display's verdicts on test commits, so that it is asked
// only about what is new.
#include "compositor/composition/plane_validator.h"

#include "compositor/composition/layer_list.h"
#include "util/buffer.h"
#include "util/clock.h"
#include "util/number.h"
#include "util/region.h"

// A refusal may be due to where a layer stood. During a drag, ask again no more often than this.
#define RETRY_AFTER_MOVE SECOND

#define FIRST_PAUSE (250 * MILLISECOND)
#define MAX_DOUBLINGS 8
#define FAILURES_FORGOTTEN_AFTER (10 * SECOND)

struct refusal {
	uint64_t serial;
	uint32_t format;
	uint64_t modifier;
	bool scaled, translucent;
	enum wl_output_transform transform;
};

static void expire_refusals(struct validator *validator) {
	validator->refusal_serial++;
	validator->target_refused = validator->underlay_refused = false;
	validator->moved_since = false;
}

void validator_reset(struct validator *validator) {
	expire_refusals(validator);
	validator->accepted_count = 0;
	validator->failures = 0;
	validator->suspended_until = 0;
}

void validator_init(struct validator *validator) {
	*validator = (struct validator){.refusals.entry_size = sizeof(struct refusal)};
	validator_reset(validator);
}

void validator_finish(struct validator *validator) {
	layer_table_finish(&validator->refusals);
}

void validator_age(struct validator *validator, const struct layer_list *list,
	const struct display *display, int64_t now) {
	if (validator->generation != display->generation) {
		validator->generation = display->generation;
		validator->accepted_count = 0;
	}
	validator->moved_since |= list->moved;
	if (list->restacked ||
		(validator->moved_since && now - validator->refused_at > RETRY_AFTER_MOVE)) {
		expire_refusals(validator);
	}
}

static struct refusal refusal_of(const struct validator *validator, const struct layer *layer) {
	struct wlr_buffer *buffer = layer_buffer(layer);
	struct buffer_format format = buffer ? buffer_get_format(buffer) : (struct buffer_format){0};
	return (struct refusal){validator->refusal_serial, format.format, format.modifier,
		layer_is_scaled(layer), layer->draw.opacity < 1, layer->draw.transform};
}

bool validator_refuses(const struct validator *validator, const struct layer *layer) {
	const struct refusal *then = layer_table_find(&validator->refusals, layer);
	if (!then || then->serial != validator->refusal_serial) {
		return false;
	}
	struct refusal now = refusal_of(validator, layer);
	return then->format == now.format && then->modifier == now.modifier &&
		then->scaled == now.scaled && then->translucent == now.translucent &&
		then->transform == now.transform;
}

bool validator_has_accepted(const struct validator *validator, const struct plane_config *config) {
	bool same = config->count == validator->accepted_count;
	for (int i = 0; same && i < config->count; i++) {
		same = plane_layout_equal(&validator->accepted[i], &config->planes[i].layout);
	}
	return same;
}

// A display also refuses whatever lies beneath a plane that it refused, through no fault of its
// own.
static bool is_under_refused(const struct plane_config *config, int index) {
	for (int i = index + 1; i < config->count; i++) {
		if (!config->planes[i].accepted &&
			boxes_overlap(&config->planes[i].layout.box, &config->planes[index].layout.box)) {
			return true;
		}
	}
	return false;
}

void validator_refuse(struct validator *validator, const struct plane *plane, int64_t now) {
	if (plane->layout.style.underlay) {
		validator->underlay_refused = true; // the layer may yet have a plane above the primary
	} else if (plane->layer) {
		*(struct refusal *)layer_table_get(&validator->refusals, plane->layer) =
			refusal_of(validator, plane->layer);
	} else {
		validator->target_refused = validator->underlay_refused = true;
	}
	validator->refused_at = now;
	validator->moved_since = false;
}

bool validator_record(struct validator *validator, struct plane_config *config, int64_t now) {
	bool all = true;
	for (int i = 0; i < config->count; i++) {
		struct plane *plane = &config->planes[i];
		validator->accepted[i] = plane->layout;
		all &= plane->accepted;
		// When the whole plane config is refused, a client's buffer on the primary plane is the
		// suspect.
		bool suspect = config->planes[0].accepted || !config->planes[0].layer
			? !is_under_refused(config, i)
			: i == 0;
		plane->blamed = suspect && !plane->accepted;
		if (plane->blamed) {
			validator_refuse(validator, plane, now);
		}
	}
	validator->accepted_count = all ? config->count : 0;
	return all;
}

void validator_record_failure(struct validator *validator, int64_t now) {
	int64_t clear_since = validator->suspended_until > validator->failed_at
		? validator->suspended_until
		: validator->failed_at;
	if (now - clear_since > FAILURES_FORGOTTEN_AFTER) {
		validator->failures = 0;
	}
	if (validator->failures++ > 0) {
		validator->suspended_until =
			now + (FIRST_PAUSE << min_int(validator->failures - 2, MAX_DOUBLINGS));
	}
	validator->failed_at = now;
	validator->accepted_count = 0;
}
