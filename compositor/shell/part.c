#include "compositor/shell/part.h"

#include "config/config.h"
#include "util/alloc.h"

#include <wlr/types/wlr_scene.h>

void part_init(struct part *part, enum part_kind kind, struct wlr_scene_tree *tree,
	struct wlr_surface *surface, const char *name) {
	*part = (struct part){.kind = kind, .tree = tree, .role = {.surface = surface, .opacity = 1}};
	replace_string(&part->role.name, name);
	tree->node.data = part;
}

void part_finish(struct part *part) {
	if (part->tree) {
		wlr_scene_node_destroy(&part->tree->node);
		part->tree = NULL;
	}
	replace_string(&part->role.name, NULL);
}

void part_apply_rules(struct part *part, const struct config *config,
	const struct rule_subject *subject, int default_radius) {
	struct rule rule = config_for_surface(config, subject);
	part->role.corner_radius = rule.corner_radius == UNSET ? default_radius : rule.corner_radius;
	part->role.blur_radius = rule.blur_radius == UNSET ? 0 : rule.blur_radius;
	part->role.asked_blur_radius =
		rule.blur_radius == UNSET ? config->blur_radius : rule.blur_radius;
	part->role.video = rule.video;
	part->role.no_planes = !rule.planes;
	part->role.brightness = (struct brightness_rule){
		.asks = rule.brightness >= 0,
		.level = rule.brightness,
		.denies = !rule.allow_brightness,
		.lowest = rule.min_brightness,
		.headroom = 1 - rule.max_brightness,
	};
	part->role.opacity = (float)rule.opacity;
}

void part_inherit_rules(struct part *menu, const struct role *owner) {
	menu->role.no_planes = owner->no_planes;
	menu->role.asked_blur_radius = owner->asked_blur_radius;
	menu->role.brightness = owner->brightness;
	menu->role.brightness.asks = false;
}
