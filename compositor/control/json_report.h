// The JSON that describes things, for both answers and events. Each adds to `object`.
#pragma once

#include <yyjson.h>

struct output_brightness;
struct output;
struct shell_output;
struct window;

void report_layers(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output);
void report_stats(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output);
void report_output(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output *output,
	const struct shell_output *screen);
void report_light(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output_brightness *light);
// Its requests and its last changes.
void report_light_details(
	yyjson_mut_doc *doc, yyjson_mut_val *object, const struct output_brightness *light);
void report_window(yyjson_mut_doc *doc, yyjson_mut_val *object, const struct window *window);

// Copies `text`, or adds null for NULL. `key` must be a constant.
void report_text(yyjson_mut_doc *doc, yyjson_mut_val *object, const char *key, const char *text);

// One line of ASCII with its newline, whatever bytes clients put in their text. The caller frees
// it.
char *report_line(yyjson_mut_val *root, size_t *length);
