// The first step of a frame: the scene, flattened into one output's layer list.
#pragma once

struct layer_list;
struct wlr_scene_tree;

// The output's corner is at (x, y) in the scene.
void survey_scene(struct layer_list *list, struct wlr_scene_tree *root, int x, int y);
