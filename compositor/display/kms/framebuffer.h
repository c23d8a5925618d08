// The KMS framebuffers of the buffers that one output's overlays show. Each is made once, and lasts
// as long as its buffer.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wayland-util.h>

struct wlr_buffer;

struct kms_framebuffers {
	int fd;
	bool modifiers; // the driver takes explicit ones
	struct wl_list all;
};

void kms_framebuffers_init(struct kms_framebuffers *framebuffers, int fd, bool modifiers);

// Removes every one. The kernel then turns off each plane that shows one, and waits until it is
// off. Unlike a commit, that is allowed while another session has the display.
void kms_framebuffers_clear(struct kms_framebuffers *framebuffers);

// The framebuffer's id, or 0 if the driver does not take the buffer.
uint32_t kms_framebuffer_for(struct kms_framebuffers *framebuffers, struct wlr_buffer *buffer);
