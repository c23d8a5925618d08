// Bounds on what one client may ask for.
#include "compositor/guard/client_limits.h"

#include "compositor/guard/request_checks.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"
#include "util/region.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_subcompositor.h>
#include <wlr/types/wlr_xdg_shell.h>

#define MAX_SURFACES 4096
#define MAX_POOLS 16384 // each holds a file descriptor, as long as it or a buffer in it lives
#define MAX_DEPTH 32
#define MAX_REGION_RECTS 4096
#define MAX_BUFFER_SIDE 16384

struct limits {
	struct wl_listener client_created;
};

// It lives until the client and all that it counts have gone.
struct account {
	int surfaces, pools;
	bool closed;
	struct wl_listener resource_created, client_destroy;
};

struct entry {
	struct account *account;
	int *count;
	struct wl_listener destroy;
};

static void refuse(struct wl_resource *resource, const char *what, int limit) {
	wl_client_post_implementation_error(
		wl_resource_get_client(resource), "Scrim's limit for %s is %d", what, limit);
}

static void settle(struct account *account) {
	if (account->closed && !account->surfaces && !account->pools) {
		free(account);
	}
}

static void handle_entry_destroy(struct wl_listener *listener, void *data) {
	struct entry *entry = wl_container_of(listener, entry, destroy);
	listener_remove(&entry->destroy);
	--*entry->count;
	settle(entry->account);
	free(entry);
}

static int count_in(struct account *account, int *count, struct wl_resource *resource) {
	struct entry *entry = xcalloc(1, sizeof(*entry));
	*entry = (struct entry){account, count, {.notify = handle_entry_destroy}};
	wl_resource_add_destroy_listener(resource, &entry->destroy);
	return ++*count;
}

static void handle_resource_created(struct wl_listener *listener, void *data) {
	struct account *account = wl_container_of(listener, account, resource_created);
	const char *class = wl_resource_get_class(data);
	if (strcmp(class, "wl_surface") == 0 &&
		count_in(account, &account->surfaces, data) > MAX_SURFACES) {
		refuse(data, "a client's surfaces", MAX_SURFACES);
	}
	bool holds_file = strcmp(class, "wl_shm_pool") == 0 || strcmp(class, "wl_buffer") == 0 ||
		strcmp(class, "zwp_linux_buffer_params_v1") == 0;
	if (holds_file && count_in(account, &account->pools, data) > MAX_POOLS) {
		refuse(data, "a client's buffers and pools", MAX_POOLS);
	}
}

static void handle_client_destroy(struct wl_listener *listener, void *data) {
	struct account *account = wl_container_of(listener, account, client_destroy);
	listener_remove(&account->resource_created);
	listener_remove(&account->client_destroy);
	account->closed = true;
	settle(account);
}

static void handle_client_created(struct wl_listener *listener, void *data) {
	struct account *account = xcalloc(1, sizeof(*account));
	account->resource_created.notify = handle_resource_created;
	account->client_destroy.notify = handle_client_destroy;
	wl_client_add_resource_created_listener(data, &account->resource_created);
	wl_client_add_destroy_listener(data, &account->client_destroy);
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than MAX_DEPTH
static int levels_of(struct wlr_surface *surface) {
	int deepest = 0;
	struct wl_list *lists[] = {
		&surface->pending.subsurfaces_below, &surface->pending.subsurfaces_above};
	for (size_t i = 0; i < LENGTH(lists); i++) {
		struct wlr_subsurface *child;
		wl_list_for_each(child, lists[i], pending.link) {
			deepest = max_int(deepest, levels_of(child->surface));
		}
	}
	return deepest + 1;
}

static void check_subsurface(const struct wl_protocol_logger_message *message) {
	int depth = levels_of(wlr_surface_from_resource(request_object(message, 1)));
	struct wlr_surface *parent = wlr_surface_from_resource(request_object(message, 2));
	for (struct wlr_subsurface *role; (role = wlr_subsurface_try_from_wlr_surface(parent));
		parent = role->parent) {
		depth++;
	}
	if (depth > MAX_DEPTH) {
		refuse(message->resource, "the depth of subsurfaces", MAX_DEPTH);
	}
}

static void check_popup(const struct wl_protocol_logger_message *message) {
	int depth = 1;
	struct wlr_surface *parent = request_popup_parent(message);
	for (const struct wlr_xdg_popup *role;
		parent && depth <= MAX_DEPTH && (role = wlr_xdg_popup_try_from_wlr_surface(parent));
		parent = role->parent) {
		depth++;
	}
	if (depth > MAX_DEPTH) {
		refuse(message->resource, "the depth of popups", MAX_DEPTH);
	}
}

static void check_region(const struct wl_protocol_logger_message *message) {
	if (pixman_region32_n_rects(wlr_region_from_resource(message->resource)) >= MAX_REGION_RECTS) {
		refuse(message->resource, "a region's rectangles", MAX_REGION_RECTS);
	}
}

static void check_size(const struct wl_protocol_logger_message *message, int width_index) {
	if (max_int(message->arguments[width_index].i, message->arguments[width_index + 1].i) >
		MAX_BUFFER_SIDE) {
		refuse(message->resource, "a buffer's side", MAX_BUFFER_SIDE);
	}
}

static void check_shm_buffer(const struct wl_protocol_logger_message *message) {
	check_size(message, 2);
}

static void check_dmabuf(const struct wl_protocol_logger_message *message) {
	check_size(message, strcmp(message->message->name, "create_immed") == 0);
}

// Damage is only a hint, so too much of it is merged and not refused.
static void merge_damage(const struct wl_protocol_logger_message *message) {
	struct wlr_surface_state *state = &wlr_surface_from_resource(message->resource)->pending;
	region_simplify_damage(&state->surface_damage);
	region_simplify_damage(&state->buffer_damage);
}

const struct request_check limit_checks[] = {
	{"wl_subcompositor", "get_subsurface", check_subsurface},
	{"xdg_surface", "get_popup", check_popup},
	{"wl_region", "add", check_region},
	{"wl_region", "subtract", check_region},
	{"wl_shm_pool", "create_buffer", check_shm_buffer},
	{"zwp_linux_buffer_params_v1", "create", check_dmabuf},
	{"zwp_linux_buffer_params_v1", "create_immed", check_dmabuf},
	{"wl_surface", "damage", merge_damage},
	{"wl_surface", "damage_buffer", merge_damage},
	{0},
};

struct limits *limits_create(struct wl_display *display) {
	struct limits *limits = xcalloc(1, sizeof(*limits));
	limits->client_created.notify = handle_client_created;
	wl_display_add_client_created_listener(display, &limits->client_created);
	return limits;
}

void limits_destroy(struct limits *limits) {
	if (limits) {
		listener_remove(&limits->client_created);
		free(limits);
	}
}
