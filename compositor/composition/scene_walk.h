// The first stage of a frame: the scene, flattened into one output's layer list.
#pragma once

#include <stdbool.h>

struct layer;
struct layer_list;
struct wlr_scene_tree;

// The output's corner is at (x, y) in the scene.
void scene_walk(struct layer_list *list, struct wlr_scene_tree *root, int x, int y);

// Reads one surface again, and not the rest of the scene. False if more than its pixels may have
// changed, and scene_walk() is needed.
bool scene_walk_layer(struct layer *layer, int x, int y);
