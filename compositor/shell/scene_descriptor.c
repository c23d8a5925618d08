// What a tree in the scene belongs to, for finding what lies under the pointer.
#include "compositor/shell/scene_descriptor.h"

#include "config/config.h"
#include "util/alloc.h"

#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>

void descriptor_init(struct scene_descriptor *descriptor, enum descriptor_kind kind,
	struct wlr_scene_tree *tree, struct wlr_surface *surface, const char *name) {
	*descriptor = (struct scene_descriptor){
		.kind = kind, .tree = tree, .attrs = {.surface = surface, .opacity = 1}};
	replace_string(&descriptor->attrs.name, name);
	tree->node.data = descriptor;
}

void descriptor_finish(struct scene_descriptor *descriptor) {
	if (descriptor->tree) {
		wlr_scene_node_destroy(&descriptor->tree->node);
		descriptor->tree = NULL;
	}
	replace_string(&descriptor->attrs.name, NULL);
}

void descriptor_apply_rules(struct scene_descriptor *descriptor, const struct config *config,
	const struct rule_subject *subject, int default_radius) {
	struct rule rule = config_for_surface(config, subject);
	descriptor->attrs.corner_radius =
		rule.corner_radius == UNSET ? default_radius : rule.corner_radius;
	descriptor->attrs.blur_radius = rule.blur_radius == UNSET ? 0 : rule.blur_radius;
	descriptor->attrs.asked_blur_radius =
		rule.blur_radius == UNSET ? config->blur_radius : rule.blur_radius;
	descriptor->attrs.video = rule.video;
	descriptor->attrs.no_planes = !rule.planes;
	descriptor->attrs.no_capture = !rule.capture;
	descriptor->attrs.brightness = (struct brightness_rule){
		.asks = rule.brightness >= 0,
		.level = rule.brightness,
		.denies = !rule.allow_brightness,
		.lowest = rule.min_brightness,
		.headroom = 1 - rule.max_brightness,
	};
	descriptor->attrs.opacity = (float)rule.opacity;
}

void descriptor_inherit_rules(struct scene_descriptor *menu, const struct scene_attributes *owner) {
	menu->attrs.no_planes = owner->no_planes;
	menu->attrs.asked_blur_radius = owner->asked_blur_radius;
	menu->attrs.brightness = owner->brightness;
	menu->attrs.brightness.asks = false;
}

bool surface_is_protected(struct wlr_surface *surface) {
	const struct wlr_scene_tree *tree =
		surface ? wlr_surface_get_root_surface(surface)->data : NULL;
	for (; tree; tree = tree->node.parent) {
		const struct scene_attributes *attrs = tree->node.data;
		if (attrs && attrs->no_capture) {
			return true;
		}
	}
	return false;
}
