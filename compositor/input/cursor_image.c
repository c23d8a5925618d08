// What the pointer looks like: a shape from the theme, or a client's surface.
#include "compositor/input/cursor_image.h"

#include "compositor/composition/surface_content.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/clock.h"
#include "util/listener.h"
#include "util/memory_buffer.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_xcursor_manager.h>

#define LARGEST_SIDE 1024
#define PLANE_DELAY_MS 500 // longer than a recorder waits between frames

// wlroots would go on reading a client's memory outside of an access, so it gets a copy.
static void show_surface(struct cursor_image *image) {
	struct wlr_surface *surface = image->surface;
	struct wlr_buffer *buffer = content_from_surface(surface)->image.buffer;
	wlr_cursor_unset_image(image->cursor);
	if (!buffer || buffer->width > LARGEST_SIDE || buffer->height > LARGEST_SIDE ||
		surface->current.width > LARGEST_SIDE || surface->current.height > LARGEST_SIDE) {
		return;
	}
	struct wlr_buffer *copy = buffer_get_format(buffer).dmabuf ? NULL : memory_buffer_copy(buffer);
	float scale = (float)buffer->width / (float)max_int(surface->current.width, 1);
	if (copy || buffer_get_format(buffer).dmabuf) {
		wlr_cursor_set_buffer(
			image->cursor, copy ? copy : buffer, image->hotspot_x, image->hotspot_y, scale);
	}
	wlr_buffer_drop(copy);
}

static void show(struct cursor_image *image) {
	if (image->visible && image->shape) {
		wlr_cursor_set_xcursor(image->cursor, image->theme, image->shape);
	} else if (image->visible && image->surface) {
		show_surface(image);
	} else {
		wlr_cursor_unset_image(image->cursor);
	}
}

static int near(double value) {
	return (int)clamp_double(value, -LARGEST_SIDE, 2 * LARGEST_SIDE);
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct cursor_image *image = wl_container_of(listener, image, commit);
	image->hotspot_x = near((double)image->hotspot_x - image->surface->current.dx);
	image->hotspot_y = near((double)image->hotspot_y - image->surface->current.dy);
	show(image);
}

static void forget_surface(struct cursor_image *image) {
	listener_remove(&image->commit);
	listener_remove(&image->destroy);
	image->surface = NULL;
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct cursor_image *image = wl_container_of(listener, image, destroy);
	cursor_image_set_shape(image, "default");
}

void cursor_image_init(struct cursor_image *image, struct wlr_cursor *cursor) {
	*image = (struct cursor_image){.cursor = cursor, .shape = "default"};
}

static void replace_theme(struct cursor_image *image, const char *name, uint32_t size) {
	struct wlr_xcursor_manager *old = image->theme;
	image->theme = allocated(wlr_xcursor_manager_create(name, size));
	cursor_image_refresh(image);
	wlr_xcursor_manager_destroy(old);
}

void cursor_image_set_theme(struct cursor_image *image, const char *name, int size) {
	const struct wlr_xcursor_manager *old = image->theme;
	name = name ? name : getenv("XCURSOR_THEME");
	if (!old || !strings_equal(old->name, name) || (int)old->size != size) {
		replace_theme(image, name, size);
	}
}

static bool is_in_use(float scale, struct wlr_output_layout *layout) {
	const struct wlr_output_layout_output *placed;
	wl_list_for_each(placed, &layout->outputs, link) {
		if (placed->output->scale == scale) {
			return true;
		}
	}
	return false;
}

void cursor_image_forget_scales(struct cursor_image *image, struct wlr_output_layout *layout) {
	const struct wlr_xcursor_manager_theme *loaded;
	wl_list_for_each(loaded, &image->theme->scaled_themes, link) {
		if (!is_in_use(loaded->scale, layout)) {
			replace_theme(image, image->theme->name, image->theme->size);
			return;
		}
	}
}

void cursor_image_finish(struct cursor_image *image) {
	event_source_clear(&image->plane_timer);
	forget_surface(image);
	wlr_cursor_unset_image(image->cursor);
	wlr_xcursor_manager_destroy(image->theme);
}

void cursor_image_refresh(struct cursor_image *image) {
	wlr_cursor_unset_image(image->cursor);
	show(image);
}

void cursor_image_set_visible(struct cursor_image *image, bool visible) {
	if (visible != image->visible) {
		image->visible = visible;
		show(image);
	}
}

void cursor_image_set_shape(struct cursor_image *image, const char *shape) {
	forget_surface(image);
	image->shape = shape;
	show(image);
}

void cursor_image_set_surface(
	struct cursor_image *image, struct wlr_surface *surface, int hotspot_x, int hotspot_y) {
	forget_surface(image);
	image->shape = NULL;
	image->surface = surface;
	image->hotspot_x = near(hotspot_x);
	image->hotspot_y = near(hotspot_y);
	if (surface) {
		listener_add(&image->commit, &surface->events.commit, handle_commit);
		listener_add(&image->destroy, &surface->events.destroy, handle_destroy);
	}
	show(image);
}

// wlroots tries the plane only when the picture is set.
static int handle_plane_timer(void *data) {
	struct cursor_image *image = data;
	event_source_clear(&image->plane_timer);
	cursor_image_refresh(image);
	return 0;
}

void cursor_image_watch_plane(struct cursor_image *image, struct wlr_output *output) {
	if (output->hardware_cursor || output->software_cursor_locks) {
		image->had_plane |= output->hardware_cursor != NULL;
	} else if (image->had_plane && !image->plane_timer) {
		image->had_plane = false;
		image->plane_timer =
			allocated(wl_event_loop_add_timer(output->event_loop, handle_plane_timer, image));
		wl_event_source_timer_update(image->plane_timer, PLANE_DELAY_MS);
	}
}

void cursor_image_note_frame(struct cursor_image *image, struct wlr_output *output) {
	if (image->surface) {
		struct timespec now = clock_to_timespec(clock_now());
		surface_advise(image->surface, output);
		wlr_surface_send_enter(image->surface, output);
		wlr_surface_send_frame_done(image->surface, &now);
	}
}
