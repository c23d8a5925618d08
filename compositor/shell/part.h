// What a tree in the scene belongs to, for finding what lies under the pointer.
#pragma once

#include "compositor/composition/role.h"

struct config;
struct rule_subject;
struct wlr_scene_tree;

enum part_kind {
	PART_WINDOW,
	PART_LAYER_SURFACE,
	PART_FOCUSABLE, // neither, but a click gives it the keyboard
	PART_OTHER, // a popup, which counts as its parent, or something that takes no focus by a click
};

struct part {
	struct role role; // first, as the tree's `data` points here
	enum part_kind kind;
	struct wlr_scene_tree *tree;
};

void part_init(struct part *part, enum part_kind kind, struct wlr_scene_tree *tree,
	struct wlr_surface *surface, const char *name);
// Destroys the tree, unless it is NULL.
void part_finish(struct part *part);

// Sets the role's effects from the config's rules.
void part_apply_rules(struct part *part, const struct config *config,
	const struct rule_subject *subject, int default_radius);
// Gives a menu what of its owner's rules holds for it too.
void part_inherit_rules(struct part *menu, const struct role *owner);
