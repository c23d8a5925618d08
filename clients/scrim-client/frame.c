// The `commit` and `frame` statements.
#include "clients/scrim-client/frame.h"

#include "clients/scrim-client/role.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "xdg-shell-client-protocol.h"

#include <stdlib.h>

// NOLINTNEXTLINE(misc-no-recursion): as deep as the script nests subsurfaces
static bool commit_tree(struct surface *surface, struct error *error) {
	// Subsurfaces go first, because their parent's commit is what places them.
	for (struct wl_list *link = surface->link.next;
		surface->has_subsurfaces && link != &surface->client->surfaces; link = link->next) {
		struct surface *child = wl_container_of(link, child, link);
		if (child->parent == surface && child->subsurface && !commit_tree(child, error)) {
			return false;
		}
	}
	surface->committed = surface->visible && (surface->dirty || surface->animated.width);
	return !(surface->dirty || surface->animated.width) || surface_commit(surface, error);
}

// A Wayland window cannot place itself.
static bool place_window(struct surface *surface, struct error *error) {
	char *point = xformat("%d,%d", surface->x, surface->y);
	const char *const words[] = {"window", "move", point, "--app-id",
		surface->app_id ? surface->app_id : surface->name, NULL};
	struct answer answer;
	bool ok = client_ask(surface->client, words, &answer, error);
	if (ok) {
		answer_finish(&answer);
	}
	free(point);
	surface->placed = false;
	if (surface->pinned) {
		surface->pinned = false;
		xdg_toplevel_set_min_size(surface->toplevel, 0, 0);
		wl_surface_commit(surface->wl);
	}
	return ok;
}

// A hidden surface gets no frame callback, so one from any surface will do.
static bool is_waiting(const struct client *client) {
	bool any = false;
	const struct surface *surface;
	wl_list_for_each(surface, &client->surfaces, link) {
		if (surface->committed && !surface->frame) {
			return false;
		}
		any |= surface->committed;
	}
	return any;
}

static bool wait_until_composed(struct client *client, struct error *error) {
	struct answer answer;
	if (client_remote(client, error)) {
		bool ok = client_ask(client, (const char *const[]){"sync", NULL}, &answer, error);
		if (ok) {
			answer_finish(&answer);
		}
		return ok;
	}
	// Some other compositor.
	int64_t deadline = clock_now() + client->timeout_ms * MILLISECOND;
	while (is_waiting(client)) {
		if (clock_now() >= deadline) {
			return fail(error, "gave up waiting for a frame");
		}
		if (!client_dispatch(client, -1, deadline, NULL, error)) {
			return false;
		}
	}
	return true;
}

bool frame_commit(struct client *client, struct error *error) {
	// This brings in the configures and releases that earlier statements have caused.
	if (!client_roundtrip(client, error)) {
		return false;
	}
	struct surface *surface;
	wl_list_for_each(surface, &client->surfaces, link) {
		if (surface->visible && !role_configure(surface, error)) {
			return false;
		}
	}
	wl_list_for_each(surface, &client->surfaces, link) {
		if (surface->kind != SURFACE_SUBSURFACE && !commit_tree(surface, error)) {
			return false;
		}
	}
	return true;
}

bool frame_show(struct client *client, struct error *error) {
	if (!frame_commit(client, error)) {
		return false;
	}
	struct surface *surface;
	wl_list_for_each(surface, &client->surfaces, link) {
		if (surface->toplevel && surface->placed && surface->visible &&
			!place_window(surface, error)) {
			return false;
		}
	}
	return wait_until_composed(client, error);
}
