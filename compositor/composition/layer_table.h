// One stage's own state for each layer, kept from frame to frame and apart from the layer itself.
#pragma once

#include "compositor/composition/layer.h"

struct layer_table {
	size_t entry_size;

	// private
	size_t capacity;
	uint64_t *ids; // by slot, of the layer that the entry is for
	char *entries;
};

void layer_table_finish(struct layer_table *table);

// Makes a zeroed entry if the layer has none. That may move the others.
void *layer_table_get(struct layer_table *table, const struct layer *layer);

// NULL if the layer has no entry.
static inline const void *layer_table_find(
	const struct layer_table *table, const struct layer *layer) {
	return layer->slot < table->capacity && table->ids[layer->slot] == layer->id
		? table->entries + layer->slot * table->entry_size
		: NULL;
}
