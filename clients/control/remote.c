// A client's end of the control socket.
#include "clients/control/remote.h"

#include "clients/control/print.h"
#include "util/alloc.h"
#include "util/control_address.h"
#include "util/parse.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

bool remote_open(struct remote *remote, struct error *error) {
	const char *display = getenv("WAYLAND_DISPLAY");
	struct sockaddr_un address;
	remote->stream = NULL;
	if (!control_address(display && display[0] ? display : "wayland-0", &address, error)) {
		return false;
	}
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0) {
		remote->stream = allocated(fdopen(fd, "r"));
		return true;
	}
	error_set(error, "cannot reach Scrim at %s: %s; does WAYLAND_DISPLAY name it?",
		address.sun_path, strerror(errno));
	if (fd >= 0) {
		close(fd);
	}
	return false;
}

void remote_close(struct remote *remote) {
	if (remote->stream) {
		fclose(remote->stream);
		remote->stream = NULL;
	}
}

// A failure shows when the answer is read, which may say why.
static void send_words(struct remote *remote, const char *const *words) {
	yyjson_mut_doc *doc = allocated(yyjson_mut_doc_new(NULL));
	yyjson_mut_val *array = yyjson_mut_arr(doc);
	for (; *words; words++) {
		yyjson_mut_arr_add_str(doc, array, *words);
	}
	size_t length = 0;
	char *line = allocated(yyjson_mut_val_write(
		array, YYJSON_WRITE_ALLOW_INVALID_UNICODE | YYJSON_WRITE_NEWLINE_AT_END, &length));
	ssize_t count = 0;
	for (size_t sent = 0; sent < length && count >= 0; sent += count) {
		count = send(fileno(remote->stream), line + sent, length - sent, MSG_NOSIGNAL);
	}
	free(line);
	yyjson_mut_doc_free(doc);
}

static bool read_picture(struct remote *remote, struct answer *answer, size_t bytes) {
	struct picture *picture = &answer->picture;
	picture->width = yyjson_get_int(yyjson_obj_get(answer->result, "width"));
	picture->height = yyjson_get_int(yyjson_obj_get(answer->result, "height"));
	picture->pixels = bytes == (size_t)picture->width * picture->height * 4 ? malloc(bytes) : NULL;
	return picture->pixels && fread(picture->pixels, 1, bytes, remote->stream) == bytes;
}

bool remote_ask(
	struct remote *remote, const char *const *words, struct answer *answer, struct error *error) {
	send_words(remote, words);
	char *line = NULL;
	size_t capacity = 0;
	ssize_t length = getline(&line, &capacity, remote->stream);
	*answer = (struct answer){.doc = length > 0 ? yyjson_read(line, length, 0) : NULL};
	free(line);
	yyjson_val *root = yyjson_doc_get_root(answer->doc);
	const char *refusal = yyjson_get_str(yyjson_obj_get(root, "error"));
	size_t bytes = yyjson_get_uint(yyjson_obj_get(root, "bytes"));
	answer->result = yyjson_obj_get(root, "result");
	if (answer->result && (!bytes || read_picture(remote, answer, bytes))) {
		return true;
	}
	error_set(error, "%s", refusal ? refusal : "Scrim closed the connection");
	answer_finish(answer);
	return false;
}

void answer_finish(struct answer *answer) {
	yyjson_doc_free(answer->doc);
	free(answer->picture.pixels);
	*answer = (struct answer){0};
}

static bool save_png(struct picture *picture, const char *path, struct error *error) {
	// To three bytes a pixel, in place.
	uint8_t *bytes = (uint8_t *)picture->pixels;
	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++) {
		uint32_t pixel = picture->pixels[i];
		bytes[3 * i] = pixel >> 16;
		bytes[3 * i + 1] = pixel >> 8;
		bytes[3 * i + 2] = pixel;
	}
	png_image image = {.version = PNG_IMAGE_VERSION,
		.width = picture->width,
		.height = picture->height,
		.format = PNG_FORMAT_RGB};
	bool piped = strcmp(path, "-") == 0;
	FILE *file = piped ? stdout : fopen(path, "wbe");
	bool ok = file && png_image_write_to_stdio(&image, file, 0, bytes, 0, NULL);
	if (file && !piped) {
		ok &= fclose(file) == 0;
	}
	return ok || fail(error, "cannot write %s: %s", path, strerror(errno));
}

// The compositor writes no files, so a screenshot's FILE is taken out of the request.
static const char *take_file(const char **words) {
	size_t i = 1;
	while (words[i] && strncmp(words[i], "--", 2) == 0) {
		i += strcmp(words[i], "--output") == 0 && words[i + 1] ? 2 : 1;
	}
	const char *file = words[i];
	for (; words[i]; i++) {
		words[i] = words[i + 1];
	}
	return file;
}

bool remote_run(struct remote *remote, char *const *words, bool json, struct error *error) {
	const char *request[MAX_WORDS + 1] = {0};
	for (size_t i = 0; words[i]; i++) {
		if (i == MAX_WORDS) {
			return fail(error, "more than %d words", MAX_WORDS);
		}
		request[i] = words[i];
	}
	bool screenshot = words[0] && strcmp(words[0], "screenshot") == 0;
	const char *file = screenshot ? take_file(request) : NULL;
	if (screenshot && !file) {
		return fail(
			error, "the file is missing; usage: screenshot [--panel] [--output NAME] FILE.png");
	}
	struct answer answer;
	if (!remote_ask(remote, request, &answer, error)) {
		return false;
	}
	bool ok = !file || save_png(&answer.picture, file, error);
	bool quiet = file ? !json || strcmp(file, "-") == 0 : strcmp(words[0], "watch") == 0;
	if (ok && !quiet && json) {
		print_json(answer.result);
	} else if (ok && !quiet) {
		print_for_people(words[0], answer.result);
	}
	answer_finish(&answer);
	return ok;
}
