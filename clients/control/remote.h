// A client's end of the control socket.
#pragma once

#include "util/error.h"
#include "util/picture.h"

#include <stdio.h>
#include <yyjson.h>

struct remote {
	FILE *stream; // NULL when closed
};

struct answer {
	yyjson_doc *doc;
	yyjson_val *result;
	struct picture picture; // of a screenshot
};

// Finds the compositor from WAYLAND_DISPLAY.
bool remote_open(struct remote *remote, struct error *error);
void remote_close(struct remote *remote);

// `words` ends with NULL. On success the caller finishes the answer.
bool remote_ask(
	struct remote *remote, const char *const *words, struct answer *answer, struct error *error);
void answer_finish(struct answer *answer);

// Runs a command as scrimctl does: prints its result, or saves its picture.
bool remote_run(struct remote *remote, char *const *words, bool json, struct error *error);
