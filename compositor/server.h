// Wires the compositor together, from start to teardown.
#pragma once

#include "compositor/display/virtual/virtual_options.h"
#include "compositor/output/backend.h"
#include "renderer/renderer.h"

struct config;
struct desktop;

struct server_options {
	enum backend_kind backend;
	enum renderer_kind renderer;
	const struct virtual_options *displays;
	size_t display_count;
	const char *socket; // NULL for the first free name
	const char *config_path; // for reloads; NULL to search
	const char *config_error; // to show until a reload succeeds; may be NULL
};

// Takes over `config`, also when it fails. Sets WAYLAND_DISPLAY for the programs that we start.
struct server *server_create(
	const struct server_options *options, struct config *config, struct error *error);
void server_destroy(struct server *server);

struct desktop *server_desktop(struct server *server);

// Runs until the display is terminated. False if that is because the backend or the GPU was lost.
bool server_run(struct server *server);
