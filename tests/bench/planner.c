// Prints how long the planner takes, in microseconds, for each of many random scenes of 20 layers.
#include "compositor/composition/plane_planner.h"

#include "util/clock.h"

#include <stdio.h>
#include <stdlib.h>

#define LAYERS 20
#define SCENES 5000

int main(void) {
	unsigned seed = 1;
	for (int scene = 0; scene < SCENES; scene++) {
		struct plan_layer layers[LAYERS] = {{.box = {0, 0, 1920, 1080}, .worth = 1000}};
		int largest = 50 + rand_r(&seed) % 800;
		for (int i = 1; i < LAYERS; i++) {
			layers[i].box = (struct wlr_box){rand_r(&seed) % 1800, rand_r(&seed) % 1000,
				1 + rand_r(&seed) % largest, 1 + rand_r(&seed) % largest};
			layers[i].worth = 1 + rand_r(&seed) % 1000;
			layers[i].reason = rand_r(&seed) % 5 ? REASON_NONE : REASON_ROUNDED;
		}
		struct plan_limits limits = {.planes = 2 + scene % 7, .bottom_fits_primary = true};
		int64_t start = clock_now();
		plan(layers, LAYERS, &limits);
		printf("%.2f\n", (double)(clock_now() - start) / 1000);
	}
	return 0;
}
