// What each buffer of a swapchain has missed since it was last brought up to date.
#include "compositor/composition/stale_regions.h"

#include "util/alloc.h"
#include "util/region.h"

#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>

struct entry {
	struct wlr_addon addon;
	struct wl_list link;
	pixman_region32_t stale;
};

static void handle_buffer_destroy(struct wlr_addon *addon) {
	struct entry *entry = wl_container_of(addon, entry, addon);
	wlr_addon_finish(&entry->addon);
	wl_list_remove(&entry->link);
	pixman_region32_fini(&entry->stale);
	free(entry);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_stale_region",
	.destroy = handle_buffer_destroy,
};

void stale_regions_init(struct stale_regions *regions) {
	wl_list_init(&regions->buffers);
}

void stale_regions_clear(struct stale_regions *regions) {
	struct entry *entry, *next;
	wl_list_for_each_safe(entry, next, &regions->buffers, link) {
		handle_buffer_destroy(&entry->addon);
	}
}

void stale_regions_add(struct stale_regions *regions, const pixman_region32_t *damage) {
	struct entry *entry;
	wl_list_for_each(entry, &regions->buffers, link) {
		region_add_damage(&entry->stale, damage);
	}
}

pixman_region32_t *stale_region_of(struct stale_regions *regions, struct wlr_buffer *buffer) {
	struct wlr_addon *addon = wlr_addon_find(&buffer->addons, regions, &addon_interface);
	struct entry *entry = NULL;
	if (addon) {
		entry = wl_container_of(addon, entry, addon);
		return &entry->stale;
	}
	entry = xcalloc(1, sizeof(*entry));
	wlr_addon_init(&entry->addon, &buffer->addons, regions, &addon_interface);
	wl_list_insert(&regions->buffers, &entry->link);
	region_init_box(&entry->stale, (struct wlr_box){0, 0, buffer->width, buffer->height});
	return &entry->stale;
}
