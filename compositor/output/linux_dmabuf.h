// linux-dmabuf, and the feedback that leads a client to buffers that a plane can show.
#pragma once

struct outputs;
struct wl_display;

// NULL where there is no device, or the renderer cannot import dmabufs.
struct dmabuf *dmabuf_create(struct wl_display *display, struct outputs *outputs);
// The clients must have gone.
void dmabuf_destroy(struct dmabuf *dmabuf);
