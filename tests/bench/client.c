// The benchmark's one client, for any compositor. It shows the surfaces that its arguments
// describe, changes one of them in every frame, and prints what that cost the compositor.
//
//   bench-client FRAMES paced|random|endless SURFACE...
//
// A SURFACE is X,Y,W,H,ALPHA,CHANGING_W,CHANGING_H,BLUR. The first is the window, and the rest are
// its subsurfaces. With no frames it prints an empty line once they are shown, and stays.
// `endless` then goes on drawing, and prints another for each frame.
#include "presentation-time-client-protocol.h"
#include "scrim-effects-v1-client-protocol.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "xdg-shell-client-protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#define BUFFERS 4
#define WARM_UP 30
#define PERIOD (SECOND / 60)

struct buffer {
	struct wl_buffer *wl;
	uint32_t *pixels;
	bool busy;
};

struct surface {
	int x, y, width, height, alpha, changing_width, changing_height, blur;
	struct wl_surface *wl;
	struct buffer buffers[BUFFERS];
};

struct sample {
	int64_t committed, latency; // 0 until it is presented
};

struct client {
	struct wl_display *display;
	struct wl_compositor *compositor;
	struct wl_subcompositor *subcompositor;
	struct wl_shm *shm;
	struct xdg_wm_base *shell;
	struct wp_presentation *presentation;
	struct scrim_effects_manager_v1 *effects;
	clockid_t clock;
	bool configured, may_draw;
};

static void require(bool condition, const char *what) {
	if (!condition) {
		fprintf(stderr, "bench-client: %s\n", what);
		exit(EXIT_FAILURE);
	}
}

static int64_t read_clock(clockid_t clock) {
	struct timespec now;
	clock_gettime(clock, &now);
	return clock_from_timespec(&now);
}

static void bind_global(
	struct client *client, struct wl_registry *registry, uint32_t name, const char *interface);

// One dispatcher serves all objects, as only a few events matter.
static int dispatch(const void *unused, void *proxy, uint32_t opcode,
	const struct wl_message *message, union wl_argument *args) {
	void *data = wl_proxy_get_user_data(proxy);
	struct client *client = data;
	if (strcmp(message->name, "global") == 0) {
		bind_global(client, proxy, args[0].u, args[1].s);
	} else if (strcmp(message->name, "ping") == 0) {
		xdg_wm_base_pong(proxy, args[0].u);
	} else if (strcmp(message->name, "clock_id") == 0) {
		client->clock = (clockid_t)args[0].u;
	} else if (strcmp(message->name, "configure") == 0) {
		xdg_surface_ack_configure(proxy, args[0].u);
		client->configured = true;
	} else if (strcmp(message->name, "done") == 0) {
		client->may_draw = true;
		wl_proxy_destroy(proxy);
	} else if (strcmp(message->name, "release") == 0) {
		((struct buffer *)data)->busy = false;
	} else if (strcmp(message->name, "presented") == 0) {
		struct sample *sample = data;
		sample->latency = args[1].u * SECOND + args[2].u - sample->committed;
		wl_proxy_destroy(proxy);
	}
	return 0;
}

static void *listened(void *proxy, void *data) {
	wl_proxy_add_dispatcher(proxy, dispatch, NULL, data);
	return proxy;
}

static void bind_global(
	struct client *client, struct wl_registry *registry, uint32_t name, const char *interface) {
	if (strcmp(interface, "wl_compositor") == 0) {
		client->compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
	} else if (strcmp(interface, "wl_subcompositor") == 0) {
		client->subcompositor = wl_registry_bind(registry, name, &wl_subcompositor_interface, 1);
	} else if (strcmp(interface, "wl_shm") == 0) {
		client->shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
	} else if (strcmp(interface, "xdg_wm_base") == 0) {
		client->shell =
			listened(wl_registry_bind(registry, name, &xdg_wm_base_interface, 1), client);
	} else if (strcmp(interface, "wp_presentation") == 0) {
		client->presentation =
			listened(wl_registry_bind(registry, name, &wp_presentation_interface, 1), client);
	} else if (strcmp(interface, "scrim_effects_manager_v1") == 0) {
		client->effects = wl_registry_bind(registry, name, &scrim_effects_manager_v1_interface, 1);
	}
}

static void paint(
	const struct surface *surface, uint32_t *pixels, int width, int height, int seed) {
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			pixels[y * surface->width + x] = (uint32_t)surface->alpha << 24 |
				((uint32_t)(x * 0x10101 + y * 0x100 + seed * 0x30507) & 0x7f7f7f);
		}
	}
}

static void make_buffer(struct client *client, struct surface *surface, struct buffer *buffer) {
	int size = 4 * surface->width * surface->height, fd = memfd_create("bench", MFD_CLOEXEC);
	require(ftruncate(fd, size) == 0, "cannot make a buffer");
	buffer->pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	require(buffer->pixels != MAP_FAILED, "cannot map a buffer");
	struct wl_shm_pool *pool = wl_shm_create_pool(client->shm, fd, size);
	buffer->wl = listened(
		wl_shm_pool_create_buffer(pool, 0, surface->width, surface->height, 4 * surface->width,
			surface->alpha == 255 ? WL_SHM_FORMAT_XRGB8888 : WL_SHM_FORMAT_ARGB8888),
		buffer);
	wl_shm_pool_destroy(pool);
	close(fd);
	paint(surface, buffer->pixels, surface->width, surface->height, 0);
}

static void attach(
	struct client *client, struct surface *surface, int width, int height, int seed) {
	struct buffer *buffer = surface->buffers;
	while (buffer->busy) {
		if (++buffer == surface->buffers + BUFFERS) {
			require(wl_display_dispatch(client->display) >= 0, "the compositor has gone");
			buffer = surface->buffers;
		}
	}
	if (!buffer->wl) {
		make_buffer(client, surface, buffer);
	}
	paint(surface, buffer->pixels, width, height, seed);
	buffer->busy = true;
	wl_surface_attach(surface->wl, buffer->wl, 0, 0);
	wl_surface_damage_buffer(surface->wl, 0, 0, width, height);
}

static void wait_for(struct client *client, const bool *flag) {
	while (!*flag) {
		require(wl_display_dispatch(client->display) >= 0, "the compositor has gone");
	}
}

static void ask_for_frame(struct client *client, struct surface *surface) {
	client->may_draw = false;
	listened(wl_surface_frame(surface->wl), client);
}

static void show(struct client *client, struct surface *surfaces, int count) {
	for (struct surface *surface = surfaces; surface < surfaces + count; surface++) {
		surface->wl = wl_compositor_create_surface(client->compositor);
		if (surface->blur && client->effects) {
			scrim_effects_v1_set_blur_radius(
				scrim_effects_manager_v1_get_effects(client->effects, surface->wl), surface->blur);
		}
	}
	struct xdg_surface *window =
		listened(xdg_wm_base_get_xdg_surface(client->shell, surfaces->wl), client);
	struct xdg_toplevel *toplevel = xdg_surface_get_toplevel(window);
	if (surfaces->blur) {
		xdg_toplevel_set_app_id(toplevel, "blurred"); // for a rule in another compositor
	}
	if (surfaces->width == 1920) {
		xdg_toplevel_set_fullscreen(toplevel, NULL);
	}
	wl_surface_commit(surfaces->wl);
	wait_for(client, &client->configured);
	for (struct surface *surface = surfaces + 1; surface < surfaces + count; surface++) {
		struct wl_subsurface *role =
			wl_subcompositor_get_subsurface(client->subcompositor, surface->wl, surfaces->wl);
		wl_subsurface_set_position(role, surface->x, surface->y);
		wl_subsurface_set_desync(role);
		attach(client, surface, surface->width, surface->height, 0);
		wl_surface_commit(surface->wl);
		wl_display_roundtrip(client->display);
	}
	attach(client, surfaces, surfaces->width, surfaces->height, 0);
	ask_for_frame(client, surfaces);
	wl_surface_commit(surfaces->wl);
	wait_for(client, &client->may_draw);
}

// One to two frames, so that commits come at any phase and never two in a frame.
static void pause_at_random(struct client *client, unsigned *seed) {
	struct timespec pause = clock_to_timespec(PERIOD + rand_r(seed) % PERIOD);
	wl_display_flush(client->display);
	nanosleep(&pause, NULL);
	wl_display_roundtrip(client->display);
}

static void draw(struct client *client, struct surface *surface, int seed) {
	attach(client, surface, surface->changing_width, surface->changing_height, seed);
	ask_for_frame(client, surface);
}

static void animate(
	struct client *client, struct surface *surface, bool paced, struct sample *samples, int count) {
	unsigned seed = 1;
	for (int i = 0; i < count; i++) {
		draw(client, surface, i + 1);
		listened(wp_presentation_feedback(client->presentation, surface->wl), &samples[i]);
		samples[i].committed = read_clock(client->clock);
		wl_surface_commit(surface->wl);
		if (paced) {
			wait_for(client, &client->may_draw);
		} else {
			pause_at_random(client, &seed);
		}
	}
}

static void measure(struct client *client, struct surface *surface, bool paced, int frames) {
	struct ucred peer = {0};
	clockid_t cpu = 0;
	getsockopt(wl_display_get_fd(client->display), SOL_SOCKET, SO_PEERCRED, &peer,
		&(socklen_t){sizeof(peer)});
	require(
		peer.pid && clock_getcpuclockid(peer.pid, &cpu) == 0, "cannot read the compositor's clock");
	struct sample *samples = xcalloc(frames + WARM_UP, sizeof(*samples));
	animate(client, surface, paced, samples + frames, WARM_UP);
	int64_t start = clock_now(), used = read_clock(cpu);
	animate(client, surface, paced, samples, frames);
	printf("{\"cpu_us\":%.1f,\"fps\":%.2f,\"latencies_ms\":[",
		(double)(read_clock(cpu) - used) / 1000 / frames,
		(double)frames * SECOND / (double)(clock_now() - start));
	for (int i = 0; i < frames; i++) {
		printf("%s%.3f", i ? "," : "", (double)samples[i].latency / MILLISECOND);
	}
	puts("]}");
	free(samples);
}

static void parse_surface(char *text, struct surface *surface) {
	int *const fields[] = {&surface->x, &surface->y, &surface->width, &surface->height,
		&surface->alpha, &surface->changing_width, &surface->changing_height, &surface->blur};
	for (size_t i = 0; i < LENGTH(fields) && *text; i++, text += *text == ',') {
		*fields[i] = (int)strtol(text, &text, 10);
	}
}

int main(int argc, char **argv) {
	require(argc > 3, "usage: bench-client FRAMES paced|random|endless SURFACE...");
	int frames = (int)strtol(argv[1], NULL, 10), count = argc - 3;
	struct surface *surfaces = xcalloc(count, sizeof(*surfaces)), *changing = surfaces;
	for (int i = 0; i < count; i++) {
		parse_surface(argv[3 + i], &surfaces[i]);
		changing = surfaces[i].changing_width ? &surfaces[i] : changing;
	}
	struct client client = {.display = wl_display_connect(NULL)};
	require(client.display, "cannot connect");
	listened(wl_display_get_registry(client.display), &client);
	wl_display_roundtrip(client.display);
	require(client.shell && client.presentation, "a global is missing");
	show(&client, surfaces, count);
	if (frames) {
		measure(&client, changing, strcmp(argv[2], "paced") == 0, frames);
	} else {
		puts("");
		fflush(stdout);
		while (changing->changing_width && strcmp(argv[2], "endless") == 0) {
			draw(&client, changing, ++frames);
			wl_surface_commit(changing->wl);
			wait_for(&client, &client.may_draw);
			require(write(STDOUT_FILENO, "\n", 1) == 1, "nobody counts the frames");
		}
		wait_for(&client, &(bool){false});
	}
	free(surfaces);
	return 0;
}
