// The server side of ext-workspace-v1, for a fixed number of workspaces on each output.
#include "protocols/workspace.h"

#include "ext-workspace-v1-protocol.h"
#include "protocols/surface_extension.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdio.h>
#include <stdlib.h>
#include <wlr/types/wlr_output.h>

// One binding of the global.
struct pager {
	struct workspace_manager *manager;
	struct wl_list link;
	struct wl_resource *resource;
	struct wl_list views;
};

struct group {
	struct workspace_manager *manager;
	struct wl_list link;
	struct wlr_output *output;
	struct workspace_states states;
	struct wl_list views;
	struct wl_listener bind, destroy;
};

// One pager's objects for one group. Their user data is this, until they turn inert.
struct view {
	struct pager *pager;
	struct group *group;
	struct wl_list pager_link, group_link;
	struct wl_resource *resource; // NULL, like the next, once the client has destroyed it
	struct wl_resource *workspaces[MAX_WORKSPACES];
	int requested; // to be activated at the next commit; -1 for none
};

static void handle_object_destroy(struct wl_resource *resource) {
	struct view *view = wl_resource_get_user_data(resource);
	for (int i = 0; view && i < MAX_WORKSPACES; i++) {
		view->workspaces[i] = view->workspaces[i] == resource ? NULL : view->workspaces[i];
	}
	if (view && view->resource == resource) {
		view->resource = NULL;
	}
}

static void handle_activate(struct wl_client *client, struct wl_resource *resource) {
	struct view *view = wl_resource_get_user_data(resource);
	for (int i = 0; view && i < MAX_WORKSPACES; i++) {
		view->requested = view->workspaces[i] == resource ? i : view->requested;
	}
}

// The protocol has us ignore the requests that we announce no capability for.
static void ignore(struct wl_client *client, struct wl_resource *resource) {
}

static void ignore_assign(
	struct wl_client *client, struct wl_resource *resource, struct wl_resource *group) {
}

static void ignore_create(
	struct wl_client *client, struct wl_resource *resource, const char *name) {
}

static const struct ext_workspace_handle_v1_interface workspace_implementation = {
	.destroy = resource_handle_destroy,
	.activate = handle_activate,
	.deactivate = ignore,
	.assign = ignore_assign,
	.remove = ignore,
};

static const struct ext_workspace_group_handle_v1_interface group_implementation = {
	.create_workspace = ignore_create,
	.destroy = resource_handle_destroy,
};

static uint32_t state_of(const struct workspace_states *states, int index) {
	return (states->active >> index & 1 ? EXT_WORKSPACE_HANDLE_V1_STATE_ACTIVE : 0) |
		(states->urgent >> index & 1 ? EXT_WORKSPACE_HANDLE_V1_STATE_URGENT : 0) |
		(states->hidden >> index & 1 ? EXT_WORKSPACE_HANDLE_V1_STATE_HIDDEN : 0);
}

static struct wl_resource *new_object(
	struct view *view, const struct wl_interface *interface, const void *implementation) {
	struct wl_resource *resource = resource_bind(
		wl_resource_get_client(view->pager->resource), interface, 1, 0, implementation, view);
	if (resource) {
		wl_resource_set_destructor(resource, handle_object_destroy);
	}
	return resource;
}

static void announce_workspace(struct view *view, int index) {
	struct wl_resource *workspace = view->workspaces[index] =
		new_object(view, &ext_workspace_handle_v1_interface, &workspace_implementation);
	if (!workspace) {
		return;
	}
	char name[16], *id = xformat("%s/%d", view->group->output->name, index + 1);
	snprintf(name, sizeof(name), "%d", index + 1);
	uint32_t coordinate = index;
	ext_workspace_manager_v1_send_workspace(view->pager->resource, workspace);
	ext_workspace_handle_v1_send_id(workspace, id);
	ext_workspace_handle_v1_send_name(workspace, name);
	ext_workspace_handle_v1_send_coordinates(
		workspace, &(struct wl_array){.size = sizeof(coordinate), .data = &coordinate});
	ext_workspace_handle_v1_send_capabilities(
		workspace, EXT_WORKSPACE_HANDLE_V1_WORKSPACE_CAPABILITIES_ACTIVATE);
	ext_workspace_handle_v1_send_state(workspace, state_of(&view->group->states, index));
	ext_workspace_group_handle_v1_send_workspace_enter(view->resource, workspace);
	free(id);
}

static bool send_output(const struct view *view, struct wl_resource *output) {
	bool theirs =
		view->resource && wl_resource_get_client(output) == wl_resource_get_client(view->resource);
	if (theirs) {
		ext_workspace_group_handle_v1_send_output_enter(view->resource, output);
	}
	return theirs;
}

static void view_create(struct pager *pager, struct group *group) {
	struct view *view = xcalloc(1, sizeof(*view));
	*view = (struct view){.pager = pager, .group = group, .requested = -1};
	wl_list_insert(&pager->views, &view->pager_link);
	wl_list_insert(&group->views, &view->group_link);
	view->resource =
		new_object(view, &ext_workspace_group_handle_v1_interface, &group_implementation);
	if (!view->resource) {
		return;
	}
	ext_workspace_manager_v1_send_workspace_group(pager->resource, view->resource);
	ext_workspace_group_handle_v1_send_capabilities(view->resource, 0);
	struct wl_resource *output;
	wl_resource_for_each(output, &group->output->resources) {
		send_output(view, output);
	}
	for (int i = 0; i < pager->manager->count; i++) {
		announce_workspace(view, i);
	}
}

static void view_send_removed(const struct view *view) {
	for (int i = 0; i < MAX_WORKSPACES; i++) {
		if (view->workspaces[i] && view->resource) {
			ext_workspace_group_handle_v1_send_workspace_leave(view->resource, view->workspaces[i]);
		}
		if (view->workspaces[i]) {
			ext_workspace_handle_v1_send_removed(view->workspaces[i]);
		}
	}
	if (view->resource) {
		ext_workspace_group_handle_v1_send_removed(view->resource);
	}
	ext_workspace_manager_v1_send_done(view->pager->resource);
}

static void view_destroy(struct view *view) {
	for (int i = 0; i < MAX_WORKSPACES; i++) {
		if (view->workspaces[i]) {
			wl_resource_set_user_data(view->workspaces[i], NULL);
		}
	}
	if (view->resource) {
		wl_resource_set_user_data(view->resource, NULL);
	}
	wl_list_remove(&view->pager_link);
	wl_list_remove(&view->group_link);
	free(view);
}

static void group_destroy(struct group *group) {
	struct view *view, *next;
	wl_list_for_each_safe(view, next, &group->views, group_link) {
		view_send_removed(view);
		view_destroy(view);
	}
	listener_remove(&group->bind);
	listener_remove(&group->destroy);
	wl_list_remove(&group->link);
	free(group);
}

static void handle_output_destroy(struct wl_listener *listener, void *data) {
	struct group *group = wl_container_of(listener, group, destroy);
	group_destroy(group);
}

static void handle_output_bind(struct wl_listener *listener, void *data) {
	struct group *group = wl_container_of(listener, group, bind);
	const struct wlr_output_event_bind *event = data;
	struct view *view;
	wl_list_for_each(view, &group->views, group_link) {
		if (send_output(view, event->resource)) {
			ext_workspace_manager_v1_send_done(view->pager->resource);
		}
	}
}

static void group_create(struct workspace_manager *manager, struct wlr_output *output,
	const struct workspace_states *states) {
	struct group *group = xcalloc(1, sizeof(*group));
	*group = (struct group){.manager = manager, .output = output, .states = *states};
	wl_list_init(&group->views);
	wl_list_insert(manager->groups.prev, &group->link);
	listener_add(&group->bind, &output->events.bind, handle_output_bind);
	listener_add(&group->destroy, &output->events.destroy, handle_output_destroy);
	struct pager *pager;
	wl_list_for_each(pager, &manager->pagers, link) {
		view_create(pager, group);
		ext_workspace_manager_v1_send_done(pager->resource);
	}
}

static void group_update(struct group *group, const struct workspace_states *states) {
	struct view *view;
	wl_list_for_each(view, &group->views, group_link) {
		bool changed = false;
		for (int i = 0; i < MAX_WORKSPACES; i++) {
			if (view->workspaces[i] && state_of(states, i) != state_of(&group->states, i)) {
				ext_workspace_handle_v1_send_state(view->workspaces[i], state_of(states, i));
				changed = true;
			}
		}
		if (changed) {
			ext_workspace_manager_v1_send_done(view->pager->resource);
		}
	}
	group->states = *states;
}

void workspace_manager_set_group(struct workspace_manager *manager, struct wlr_output *output,
	const struct workspace_states *states) {
	struct group *group, *found = NULL;
	wl_list_for_each(group, &manager->groups, link) {
		found = group->output == output ? group : found;
	}
	if (found && states) {
		group_update(found, states);
	} else if (found) {
		group_destroy(found);
	} else if (states) {
		group_create(manager, output, states);
	}
}

static void handle_commit(struct wl_client *client, struct wl_resource *resource) {
	struct pager *pager = wl_resource_get_user_data(resource);
	struct view *view;
	wl_list_for_each(view, &pager->views, pager_link) {
		struct workspace_activation activation = {view->group->output, view->requested};
		view->requested = -1;
		if (activation.index >= 0) {
			wl_signal_emit_mutable(&pager->manager->events.activate, &activation);
		}
	}
}

static void handle_stop(struct wl_client *client, struct wl_resource *resource) {
	ext_workspace_manager_v1_send_finished(resource);
	wl_resource_destroy(resource);
}

static void handle_pager_destroy(struct wl_resource *resource) {
	struct pager *pager = wl_resource_get_user_data(resource);
	struct view *view, *next;
	wl_list_for_each_safe(view, next, &pager->views, pager_link) {
		view_destroy(view);
	}
	wl_list_remove(&pager->link);
	free(pager);
}

static void bind_manager(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	static const struct ext_workspace_manager_v1_interface implementation = {
		.commit = handle_commit, .stop = handle_stop};
	struct workspace_manager *manager = data;
	struct pager *pager = xcalloc(1, sizeof(*pager));
	pager->resource = resource_bind(
		client, &ext_workspace_manager_v1_interface, version, id, &implementation, pager);
	if (!pager->resource) {
		free(pager);
		return;
	}
	wl_resource_set_destructor(pager->resource, handle_pager_destroy);
	pager->manager = manager;
	wl_list_init(&pager->views);
	wl_list_insert(&manager->pagers, &pager->link);
	struct group *group;
	wl_list_for_each(group, &manager->groups, link) {
		view_create(pager, group);
	}
	ext_workspace_manager_v1_send_done(pager->resource);
}

struct workspace_manager *workspace_manager_create(struct wl_display *display, int count) {
	struct workspace_manager *manager = xcalloc(1, sizeof(*manager));
	manager->count = count;
	wl_signal_init(&manager->events.activate);
	wl_list_init(&manager->groups);
	wl_list_init(&manager->pagers);
	manager->global = allocated(
		wl_global_create(display, &ext_workspace_manager_v1_interface, 1, manager, bind_manager));
	return manager;
}

void workspace_manager_destroy(struct workspace_manager *manager) {
	wl_global_destroy(manager->global);
	free(manager);
}
