// The KEY=VALUE words that make and change surfaces.
#include "clients/scrim-client/properties.h"

#include "alpha-modifier-v1-client-protocol.h"
#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/role.h"
#include "content-type-v1-client-protocol.h"
#include "scrim-brightness-v1-client-protocol.h"
#include "scrim-effects-v1-client-protocol.h"
#include "util/alloc.h"
#include "util/parse.h"
#include "util/suggest.h"
#include "wlr-layer-shell-unstable-v1-client-protocol.h"
#include "xdg-shell-client-protocol.h"

#include <drm_fourcc.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define WINDOW (1 << SURFACE_WINDOW)
#define LAYER (1 << SURFACE_LAYER)
#define SUBSURFACE (1 << SURFACE_SUBSURFACE)
#define POPUP (1 << SURFACE_POPUP)
#define ANY (WINDOW | LAYER | SUBSURFACE | POPUP)

// `animate=on` changes this corner, and reports the whole surface as damaged.
#define TICK ((struct rect){0, 0, 4, 4})

bool parse_rect(const char *text, struct rect *rect, struct error *error) {
	char *copy = xstrdup(text), *size = strrchr(copy, ',');
	if (size) {
		*size++ = 0;
	}
	bool ok = size && parse_point(copy, &rect->x, &rect->y, error) &&
		parse_size(size, 1, &rect->width, &rect->height, error);
	free(copy);
	return ok || fail(error, "'%s' is not a rectangle such as 10,20,300x200", text);
}

static bool set_size(struct surface *surface, char *value, struct error *error) {
	bool is_layer = surface->kind == SURFACE_LAYER;
	bool ok = parse_size(value, is_layer ? 0 : 1, &surface->width, &surface->height, error);
	// Only a side that stretches goes on following the compositor.
	surface->configured_width = surface->width ? 0 : surface->configured_width;
	surface->configured_height = surface->height ? 0 : surface->configured_height;
	return ok;
}

static bool set_at(struct surface *surface, char *value, struct error *error) {
	if (surface->popup) {
		return fail(error, "a popup cannot be moved");
	}
	surface->placed = true;
	surface->anchor = ZWLR_LAYER_SURFACE_V1_ANCHOR_TOP | ZWLR_LAYER_SURFACE_V1_ANCHOR_LEFT;
	return parse_point(value, &surface->x, &surface->y, error);
}

static bool set_color(struct surface *surface, char *value, struct error *error) {
	char *end = strchr(value, ',');
	if (end) {
		*end++ = 0;
	}
	surface->paint.kind = end ? PAINT_GRADIENT : PAINT_COLOR;
	surface->repaint = true;
	return parse_color(value, &surface->paint.color, error) &&
		(!end || parse_color(end, &surface->paint.end_color, error));
}

static bool set_pattern(struct surface *surface, char *value, struct error *error) {
	int seed = 0;
	bool ok = parse_int(value, 0, INT_MAX, &seed, error);
	surface->paint.kind = PAINT_PATTERN;
	surface->paint.seed = seed;
	surface->repaint = true;
	return ok;
}

static bool set_animate(struct surface *surface, char *value, struct error *error) {
	surface->damage_all = false;
	if (strchr(value, ',')) {
		return parse_rect(value, &surface->animated, error);
	}
	bool ok = parse_switch(value, &surface->damage_all, error);
	surface->animated = surface->damage_all ? TICK : (struct rect){0};
	return ok;
}

static bool set_visible(struct surface *surface, char *value, struct error *error) {
	return parse_switch(value, &surface->visible, error);
}

static bool set_shadow(struct surface *surface, char *value, struct error *error) {
	surface->repaint = true;
	return parse_int(value, 0, 1000, &surface->margin, error);
}

static bool set_format(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {
		"auto", "argb8888", "xrgb8888", "abgr8888", "xbgr8888", "rgb565", "nv12", NULL};
	static const uint32_t formats[] = {0, DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888,
		DRM_FORMAT_ABGR8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_RGB565, DRM_FORMAT_NV12};
	int index = 0;
	bool ok = parse_choice(value, names, &index, error);
	surface->format = formats[index];
	return ok;
}

static bool set_memory(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"shm", "unsealed", "udmabuf", "pixel", NULL};
	int index = 0;
	bool ok = parse_choice(value, names, &index, error);
	surface->memory = index;
	return ok;
}

static bool set_fence(struct surface *surface, char *value, struct error *error) {
	int hold = 0;
	if (!parse_choice(value, (const char *const[]){"signal", "hold", NULL}, &hold, error) ||
		!client_needs(surface->client, virtual_display, error)) {
		return false;
	}
	if (hold && surface->fence < 0) {
		surface->fence = eventfd(0, EFD_CLOEXEC);
	} else if (!hold && surface->fence >= 0) {
		eventfd_write(surface->fence, 1);
		close(surface->fence);
		surface->fence = -1;
	}
	return !hold || surface->fence >= 0 || fail(error, "too many files are open");
}

static bool set_scale(struct surface *surface, char *value, struct error *error) {
	return parse_int(value, 1, 8, &surface->scale, error);
}

static bool set_transform(struct surface *surface, char *value, struct error *error) {
	return parse_transform(value, &surface->transform, error);
}

static bool set_buffer(struct surface *surface, char *value, struct error *error) {
	return parse_size(value, 1, &surface->buffer_width, &surface->buffer_height, error);
}

static bool set_crop(struct surface *surface, char *value, struct error *error) {
	return parse_rect(value, &surface->crop, error);
}

static bool set_opaque(struct surface *surface, char *value, struct error *error) {
	surface->opaque = (struct rect){0};
	return strcmp(value, "none") == 0 || parse_rect(value, &surface->opaque, error);
}

static bool set_opacity(struct surface *surface, char *value, struct error *error) {
	double opacity = 1;
	if (!parse_fraction(value, &opacity, error) ||
		!client_needs(surface->client, alpha_modifier, error)) {
		return false;
	}
	surface->alpha = surface->alpha
		? surface->alpha
		: wp_alpha_modifier_v1_get_surface(surface->client->alpha_modifier, surface->wl);
	wp_alpha_modifier_surface_v1_set_multiplier(surface->alpha, (uint32_t)(opacity * UINT32_MAX));
	return true;
}

struct scrim_effects_v1 *property_new_effects(struct surface *surface, struct error *error) {
	return client_needs(surface->client, effects, error)
		? scrim_effects_manager_v1_get_effects(surface->client->effects, surface->wl)
		: NULL;
}

static bool set_effect(struct surface *surface, const char *value,
	void (*request)(struct scrim_effects_v1 *, uint32_t), struct error *error) {
	int radius = 0;
	surface->effects = surface->effects ? surface->effects : property_new_effects(surface, error);
	if (!surface->effects || !parse_int(value, 0, INT_MAX, &radius, error)) {
		return false;
	}
	request(surface->effects, radius);
	return true;
}

static bool set_radius(struct surface *surface, char *value, struct error *error) {
	return set_effect(surface, value, scrim_effects_v1_set_corner_radius, error);
}

static bool set_blur(struct surface *surface, char *value, struct error *error) {
	return set_effect(surface, value, scrim_effects_v1_set_blur_radius, error);
}

static void handle_brightness_state(void *data, struct scrim_brightness_v1 *proxy, uint32_t status,
	uint32_t level, uint32_t reason, uint32_t device) {
	static const char *const statuses[] = {
		"unset", "active", "hidden", "outranked", "dismissed", "denied"};
	static const char *const reasons[] = {"manual", "override", "limit", "off"};
	static const char *const devices[] = {"working", "absent", "faulty"};
	struct surface *surface = data;
	surface->brightness_status = status < LENGTH(statuses) ? statuses[status] : "unknown";
	surface->brightness_level = level;
	surface_log(surface, "brightness %s %u %s %s", surface->brightness_status, level,
		reason < LENGTH(reasons) ? reasons[reason] : "unknown",
		device < LENGTH(devices) ? devices[device] : "unknown");
}

struct scrim_brightness_v1 *property_new_brightness(struct surface *surface, struct error *error) {
	static const struct scrim_brightness_v1_listener listener = {handle_brightness_state};
	if (!client_needs(surface->client, brightness, error)) {
		return NULL;
	}
	struct scrim_brightness_v1 *proxy =
		scrim_brightness_manager_v1_get_brightness(surface->client->brightness, surface->wl);
	scrim_brightness_v1_add_listener(proxy, &listener, surface);
	return proxy;
}

static bool set_brightness(struct surface *surface, char *value, struct error *error) {
	int level = 0;
	surface->brightness =
		surface->brightness ? surface->brightness : property_new_brightness(surface, error);
	if (!surface->brightness) {
		return false;
	}
	if (strcmp(value, "unset") == 0) {
		scrim_brightness_v1_unset_override(surface->brightness);
		return true;
	}
	if (!parse_int(value, 0, INT_MAX, &level, error)) {
		return false;
	}
	scrim_brightness_v1_set_override(surface->brightness, level);
	return true;
}

static bool set_parent(struct surface *surface, char *value, struct error *error) {
	if (surface->parent || surface->link.next != &surface->client->surfaces) {
		return fail(error, "it can be given only once, when the surface is made");
	}
	struct surface *parent = surface_find(surface->client, value, error);
	surface->parent = parent == surface ? NULL : parent;
	return surface->parent || (parent && fail(error, "a surface cannot be its own parent"));
}

static bool set_title(struct surface *surface, char *value, struct error *error) {
	replace_string(&surface->title, value);
	if (surface->toplevel) {
		xdg_toplevel_set_title(surface->toplevel, value);
	}
	return true;
}

static bool set_app_id(struct surface *surface, char *value, struct error *error) {
	replace_string(&surface->app_id, value);
	if (surface->toplevel) {
		xdg_toplevel_set_app_id(surface->toplevel, value);
	}
	return true;
}

static bool set_output(struct surface *surface, char *value, struct error *error) {
	replace_string(&surface->output, value);
	return true;
}

static bool set_state(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"normal", "maximized", "fullscreen", "minimized", NULL};
	int before = surface->window_state;
	if (!parse_choice(value, names, &surface->window_state, error)) {
		return false;
	}
	if (surface->toplevel) {
		role_request_state(surface, before);
	}
	return true;
}

static bool set_on_press(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"nothing", "move", "resize", NULL};
	return parse_choice(value, names, &surface->on_press, error);
}

static bool set_layer(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"background", "bottom", "top", "overlay", NULL};
	return parse_choice(value, names, &surface->layer, error);
}

static bool set_anchor(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"top", "bottom", "left", "right", NULL};
	surface->anchor = 0;
	for (const char *name; (name = strsep(&value, "+"));) {
		int index = 0;
		if (!parse_choice(name, names, &index, error)) {
			return false;
		}
		surface->anchor |= 1U << index;
	}
	return true;
}

static bool set_exclusive(struct surface *surface, char *value, struct error *error) {
	return parse_int(value, 0, INT_MAX, &surface->exclusive, error);
}

static bool set_keyboard(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"none", "exclusive", "on-demand", NULL};
	return parse_choice(value, names, &surface->keyboard, error);
}

static bool set_below(struct surface *surface, char *value, struct error *error) {
	bool ok = parse_switch(value, &surface->below, error);
	if (ok && surface->subsurface) {
		(surface->below ? wl_subsurface_place_below : wl_subsurface_place_above)(
			surface->subsurface, surface->parent->wl);
	}
	return ok;
}

static bool set_grab(struct surface *surface, char *value, struct error *error) {
	return parse_switch(value, &surface->grab, error);
}

static bool set_decorated(struct surface *surface, char *value, struct error *error) {
	return surface->toplevel ? fail(error, "it can be given only before the first frame")
							 : parse_switch(value, &surface->decorated, error);
}

static bool set_content(struct surface *surface, char *value, struct error *error) {
	static const char *const names[] = {"none", "photo", "video", "game", NULL};
	int type = 0;
	if (!parse_choice(value, names, &type, error) ||
		!client_needs(surface->client, content_types, error)) {
		return false;
	}
	if (!surface->content_type) {
		surface->content_type = wp_content_type_manager_v1_get_surface_content_type(
			surface->client->content_types, surface->wl);
	}
	wp_content_type_v1_set_content_type(surface->content_type, type);
	return true;
}

static const struct property {
	const char *name;
	int kinds;
	bool (*set)(struct surface *surface, char *value, struct error *error);
} properties[] = {
	{"size", ANY, set_size},
	{"at", ANY, set_at},
	{"color", ANY, set_color},
	{"pattern", ANY, set_pattern},
	{"animate", ANY, set_animate},
	{"visible", ANY, set_visible},
	{"format", ANY, set_format},
	{"memory", ANY, set_memory},
	{"fence", ANY, set_fence},
	{"scale", ANY, set_scale},
	{"transform", ANY, set_transform},
	{"buffer", ANY, set_buffer},
	{"crop", ANY, set_crop},
	{"opaque", ANY, set_opaque},
	{"opacity", ANY, set_opacity},
	{"content", ANY, set_content},
	{"radius", ANY, set_radius},
	{"blur", ANY, set_blur},
	{"brightness", ANY, set_brightness},
	{"parent", WINDOW | SUBSURFACE | POPUP, set_parent},
	{"shadow", WINDOW | POPUP, set_shadow},
	{"app-id", WINDOW | LAYER, set_app_id},
	{"output", WINDOW | LAYER, set_output},
	{"title", WINDOW, set_title},
	{"decorated", WINDOW, set_decorated},
	{"state", WINDOW, set_state},
	{"on-press", WINDOW, set_on_press},
	{"layer", LAYER, set_layer},
	{"anchor", LAYER, set_anchor},
	{"exclusive", LAYER, set_exclusive},
	{"keyboard", LAYER, set_keyboard},
	{"below", SUBSURFACE, set_below},
	{"grab", POPUP, set_grab},
};

bool property_set(struct surface *surface, char *word, struct error *error) {
	const char *name = strsep(&word, "=");
	if (!word) {
		return fail(error, "'%s' is not KEY=VALUE", name);
	}
	struct suggestion suggestion = {.typed = name};
	for (size_t i = 0; i < LENGTH(properties); i++) {
		if (strcmp(name, properties[i].name) != 0) {
			suggestion_consider(&suggestion, properties[i].name);
		} else if (properties[i].kinds & 1 << surface->kind) {
			surface->dirty = true;
			return properties[i].set(surface, word, error) ||
				fail(error, "%s: %s", name, error->text);
		} else {
			return fail(error, "this kind of surface has no '%s'", name);
		}
	}
	error_set(error, "there is no property '%s'", name);
	suggestion_append(&suggestion, error);
	return false;
}
