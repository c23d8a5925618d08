// Stock wlroots 0.18 and libliftoff 0.5 cannot offload safely on DRM:
//
// - A test commit leaves `accepted` false. Only a real commit fills it in, when it is too late to
//   draw what was refused.
// - libliftoff gives up its search after 1 ms, so verdicts vary from run to run. It also searches
//   again by itself when its priorities shift, and can then drop a layer from a real commit.
// - It takes any plane that passes a test: the cursor's, or one beneath the primary plane. On a
//   driver without zpos it may even put a layer on the primary plane and the primary buffer over
//   it.
//
// Both libraries call through the dynamic linker, so the three functions at the end of this file
// take the place of the real ones and forward to them:
//
// - liftoff_layer_set_property pairs libliftoff's layers with ours by their zpos, which wlroots
//   sets to 0 for the primary buffer and to index + 1 for layers, and notes their framebuffers.
// - drmModeAtomicAddProperty refuses to put a framebuffer on the wrong kind of plane, which makes
//   libliftoff try the next.
// - liftoff_output_apply sets the deadline, reads the verdicts, and fails a real commit before it
//   reaches the kernel if a layer has no plane.
//
// Those functions get no context, which is why this file alone has global state.
#include "compositor/output/liftoff_hook.h"

#include "util/clock.h"

#include <dlfcn.h>
#include <errno.h>
#include <libliftoff.h>
#include <string.h>
#include <wlr/util/log.h>

// With no overlay the search is tiny, and cutting it short could leave even the primary plane dark.
#define PATIENT SECOND

struct pairing {
	struct liftoff_layer *overlays[MAX_PLANES];
	struct liftoff_layer *primaries[2]; // wlroots offers the primary buffer as two layers
	struct liftoff_layer *last; // to have its FB_ID set
	uint32_t overlay_fbs[MAX_PLANES], primary_fb, last_fb;
};

static struct {
	bool called;
	int64_t search_time;
	struct liftoff_watch *watch;
	struct pairing pairing;
	__typeof__(liftoff_output_apply) *apply;
	__typeof__(liftoff_layer_set_property) *set_property;
	__typeof__(drmModeAtomicAddProperty) *add_property;
} hook;

void liftoff_hook_watch(struct liftoff_watch *watch) {
	hook.watch = watch;
	hook.pairing = (struct pairing){0};
}

void liftoff_hook_set_search_time(int64_t nanoseconds) {
	hook.search_time = nanoseconds;
}

bool liftoff_hook_is_called(void) {
	return hook.called;
}

static bool has_plane(struct liftoff_layer *layer) {
	return layer && liftoff_layer_get_plane(layer);
}

// True if everything has a plane.
static bool read_verdicts(struct liftoff_watch *watch) {
	const struct pairing *pairing = &hook.pairing;
	bool primary_lit = has_plane(pairing->primaries[0]) || has_plane(pairing->primaries[1]);
	bool all = primary_lit;
	watch->understood = pairing->primary_fb;
	for (size_t i = 0; i < watch->count; i++) {
		watch->understood &= pairing->overlays[i] != NULL;
		watch->accepted[i] = primary_lit && has_plane(pairing->overlays[i]);
		all &= watch->accepted[i];
	}
	return all;
}

// A layer's FB_ID comes before its zpos, and the primary buffer's after.
static void pair(
	struct pairing *pairing, struct liftoff_layer *layer, const char *name, uint64_t value) {
	if (strcmp(name, "FB_ID") == 0) {
		pairing->last = layer;
		pairing->last_fb = value;
		pairing->primary_fb = layer == pairing->primaries[0] ? value : pairing->primary_fb;
	} else if (strcmp(name, "zpos") == 0 && value == 0) {
		pairing->primaries[pairing->primaries[0] != NULL] = layer;
	} else if (strcmp(name, "zpos") == 0 && value <= hook.watch->count) {
		pairing->overlays[value - 1] = layer;
		pairing->overlay_fbs[value - 1] = layer == pairing->last ? pairing->last_fb : 0;
	}
}

static bool contains(const uint32_t *ids, size_t count, uint64_t id) {
	while (count > 0 && ids[count - 1] != id) {
		count--;
	}
	return count > 0;
}

static bool belongs_on(const struct liftoff_watch *watch, uint64_t fb, uint32_t plane) {
	const struct liftoff_map *map = watch->map;
	bool is_primary = plane == map->primary;
	// Another output's planes are set again in the same request, and may show the same buffer.
	if (!contains(map->own.at, map->own.count, plane)) {
		return true;
	}
	if (fb == hook.pairing.primary_fb || is_primary) {
		return fb == hook.pairing.primary_fb && is_primary;
	}
	return !contains(hook.pairing.overlay_fbs, watch->count, fb) ||
		contains(map->overlays.at, map->overlays.count, plane);
}

int liftoff_layer_set_property(struct liftoff_layer *layer, const char *name, uint64_t value) {
	if (!hook.set_property) {
		*(void **)&hook.set_property = dlsym(RTLD_NEXT, "liftoff_layer_set_property");
	}
	if (hook.watch) {
		pair(&hook.pairing, layer, name, value);
	}
	return hook.set_property ? hook.set_property(layer, name, value) : -ENOSYS;
}

int drmModeAtomicAddProperty(
	drmModeAtomicReqPtr req, uint32_t object_id, uint32_t property_id, uint64_t value) {
	if (!hook.add_property) {
		*(void **)&hook.add_property = dlsym(RTLD_NEXT, "drmModeAtomicAddProperty");
	}
	const struct liftoff_watch *watch = hook.watch;
	if (watch && hook.pairing.primary_fb && property_id == watch->map->fb_property && value &&
		!belongs_on(watch, value, object_id)) {
		return -EINVAL;
	}
	return hook.add_property ? hook.add_property(req, object_id, property_id, value) : -ENOSYS;
}

int liftoff_output_apply(struct liftoff_output *output, drmModeAtomicReq *req, uint32_t flags,
	const struct liftoff_output_apply_options *options) {
	if (!hook.apply) {
		*(void **)&hook.apply = dlsym(RTLD_NEXT, "liftoff_output_apply");
	}
	hook.called = true;
	// It would log each of our refusals as an error. wlroots reports its real failures.
	liftoff_log_set_priority(wlr_log_get_verbosity() == WLR_DEBUG ? LIFTOFF_DEBUG : LIFTOFF_SILENT);
	struct liftoff_watch *watch = hook.watch;
	bool overlays = watch && watch->count > 0;
	struct liftoff_output_apply_options ours = {
		.timeout_ns = overlays ? hook.search_time : PATIENT};
	int result = hook.apply ? hook.apply(output, req, flags, &ours) : -ENOSYS;
	if (result == 0 && watch && !read_verdicts(watch) && watch->veto && overlays) {
		return -EINVAL;
	}
	return result;
}
