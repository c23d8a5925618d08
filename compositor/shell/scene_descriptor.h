// What a tree in the scene belongs to, for finding what lies under the pointer.
#pragma once

#include "compositor/composition/scene_attributes.h"

struct config;
struct rule_subject;
struct wlr_scene_tree;

enum descriptor_kind {
	DESCRIPTOR_WINDOW,
	DESCRIPTOR_LAYER_SURFACE,
	DESCRIPTOR_FOCUSABLE, // neither, but a click gives it the keyboard
	DESCRIPTOR_OTHER, // a popup, which counts as its parent, or something that takes no focus by a
					  // click
};

struct scene_descriptor {
	struct scene_attributes attrs; // first, as the tree's `data` points here
	enum descriptor_kind kind;
	struct wlr_scene_tree *tree;
};

void descriptor_init(struct scene_descriptor *descriptor, enum descriptor_kind kind,
	struct wlr_scene_tree *tree, struct wlr_surface *surface, const char *name);
// Destroys the tree, unless it is NULL.
void descriptor_finish(struct scene_descriptor *descriptor);

// Sets the effects from the config's rules.
void descriptor_apply_rules(struct scene_descriptor *descriptor, const struct config *config,
	const struct rule_subject *subject, int default_radius);
// Gives a menu what of its owner's rules holds for it too.
void descriptor_inherit_rules(struct scene_descriptor *menu, const struct scene_attributes *owner);

// Whether a rule keeps the window or layer-shell surface that it is part of out of captures. Takes
// NULL.
bool surface_is_protected(struct wlr_surface *surface);
