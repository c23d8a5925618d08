// Finds what lies at a point in the layout.
#include "compositor/shell/hit_test.h"

#include "compositor/shell/layer_surface.h"
#include "compositor/shell/window.h"
#include <wlr/types/wlr_scene.h>

struct hit shell_hit(struct shell *shell, double x, double y) {
	struct hit hit = {0};
	// When the lock begins, the other strata are still enabled for a moment.
	struct wlr_scene_tree *root = shell->locked ? shell->strata[STRATUM_LOCK] : shell->root;
	struct wlr_scene_node *node = wlr_scene_node_at(&root->node, x, y, &hit.x, &hit.y);
	if (node && node->type == WLR_SCENE_NODE_BUFFER) {
		struct wlr_scene_surface *surface =
			wlr_scene_surface_try_from_buffer(wlr_scene_buffer_from_node(node));
		hit.surface = surface ? surface->surface : NULL;
	}
	for (struct wlr_scene_tree *tree = node ? node->parent : NULL; tree; tree = tree->node.parent) {
		struct scene_descriptor *descriptor = tree->node.data;
		if (descriptor && descriptor->kind == DESCRIPTOR_WINDOW) {
			hit.window = wl_container_of(descriptor, hit.window, descriptor);
		} else if (descriptor && descriptor->kind == DESCRIPTOR_LAYER_SURFACE) {
			hit.layer_surface = wl_container_of(descriptor, hit.layer_surface, descriptor);
		} else if (descriptor && descriptor->kind == DESCRIPTOR_FOCUSABLE) {
			hit.focusable = descriptor;
		}
	}
	return hit;
}
