// One stage's own state for each layer, kept from frame to frame and apart from the layer itself.
#include "compositor/composition/layer_table.h"

#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>

void layer_table_finish(struct layer_table *table) {
	free(table->ids);
	free(table->entries);
}

void *layer_table_get(struct layer_table *table, const struct layer *layer) {
	if (layer->slot >= table->capacity) {
		size_t capacity = 2 * layer->slot + 16;
		table->ids = xreallocarray(table->ids, capacity, sizeof(*table->ids));
		table->entries = xreallocarray(table->entries, capacity, table->entry_size);
		memset(table->ids + table->capacity, 0, (capacity - table->capacity) * sizeof(*table->ids));
		table->capacity = capacity;
	}
	char *entry = table->entries + layer->slot * table->entry_size;
	if (table->ids[layer->slot] != layer->id) {
		table->ids[layer->slot] = layer->id;
		memset(entry, 0, table->entry_size);
	}
	return entry;
}
