// Holds back a commit until its buffer is ready, so that no frame has to wait for a client's GPU.
#pragma once

struct wlr_compositor;
struct wlr_surface;

// From here on, commits wait for the fences in their dmabufs.
struct commit_fences *commit_fences_create(struct wlr_compositor *compositor);
// The surfaces must have gone.
void commit_fences_destroy(struct commit_fences *fences);

// Holds the surface's pending commit back until `fd` can be read. The caller keeps `fd`.
void commit_fences_wait_for(struct wlr_surface *surface, int fd);
// Applies the surface's commits now, ready or not.
void commit_fences_flush(struct wlr_surface *surface);
