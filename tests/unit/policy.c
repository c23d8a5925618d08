// Placement and stacking, under random operations on plain structs, with no Wayland.
#include "compositor/shell/placement.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/stacking.h"
#include "tests/unit/unit.h"

#define WINDOWS 8
#define SEEDS 300
#define STEPS 50

struct desk {
	struct shell shell;
	struct shell_output screens[2];
	struct window windows[WINDOWS];
	uint64_t random;
};

static void lay_out(struct desk *desk, struct shell_output *screen) {
	int bar = random_int(&desk->random, 0, 60);
	screen->box.width = random_int(&desk->random, 300, 2000);
	screen->box.height = random_int(&desk->random, 300, 1200);
	screen->usable = (struct wlr_box){
		screen->box.x, screen->box.y + bar, screen->box.width, screen->box.height - bar};
}

static void desk_init(struct desk *desk, uint64_t seed) {
	*desk = (struct desk){.random = seed, .shell.active_screen = &desk->screens[0]};
	struct shell *shell = &desk->shell;
	wl_list_init(&shell->screens);
	wl_list_init(&shell->windows);
	wl_list_init(&shell->recent);
	for (int i = 0; i < 2; i++) {
		desk->screens[i] =
			(struct shell_output){.shell = shell, .box.x = -2000 * i, .workspace = 1};
		lay_out(desk, &desk->screens[i]);
		wl_list_insert(&shell->screens, &desk->screens[i].link);
	}
	for (int i = 0; i < WINDOWS; i++) {
		struct window *window = &desk->windows[i];
		int parent = random_int(&desk->random, -i - 1, i - 1);
		*window = (struct window){.shell = shell,
			.parent = parent < 0 ? NULL : &desk->windows[parent],
			.insets = {2, 32, 2, 2}};
		window->box.width = random_int(&desk->random, 1, 2500);
		window->box.height = random_int(&desk->random, 1, 1500);
		wl_list_insert(shell->windows.prev, &window->link);
		wl_list_insert(shell->recent.prev, &window->recent_link);
		placement_place(window);
		window->box = window->floating;
	}
}

static struct window *any_window(struct desk *desk) {
	return &desk->windows[random_int(&desk->random, 0, WINDOWS - 1)];
}

static void assert_whole(const struct window *window) {
	const struct wlr_box *box = &window->floating, *room = &window->screen->usable;
	const struct insets *frame = &window->insets;
	assert_true(box->width > 0 && box->x - frame->left >= room->x);
	assert_true(box->height > 0 && box->y - frame->top >= room->y);
	assert_true(box->x + box->width + frame->right <= room->x + room->width);
	assert_true(box->y + box->height + frame->bottom <= room->y + room->height);
}

static void every_window_stays_whole_as_screens_change(void **state) {
	struct desk desk;
	for (int step = 0; step < SEEDS * STEPS; step++) {
		if (step % STEPS == 0) {
			desk_init(&desk, step);
		}
		struct shell_output *screen = &desk.screens[random_int(&desk.random, 0, 1)];
		bool resizes = random_int(&desk.random, 0, 1);
		if (resizes) {
			lay_out(&desk, screen);
		} else {
			placement_move_to(any_window(&desk), screen, 1);
		}
		for (struct window *window = desk.windows; window < desk.windows + WINDOWS; window++) {
			if (resizes && window->screen == screen) {
				placement_refit(window);
			}
			assert_whole(window);
		}
	}
}

static void a_raised_window_is_beneath_its_own_dialogs_alone(void **state) {
	struct desk desk;
	for (int step = 0; step < SEEDS * STEPS; step++) {
		if (step % STEPS == 0) {
			desk_init(&desk, step);
		}
		struct window *raised = any_window(&desk), *window;
		stacking_raise(raised);
		bool passed[WINDOWS] = {0};
		wl_list_for_each(window, &desk.shell.windows, link) {
			assert_true(!window->parent || passed[window->parent - desk.windows]);
			assert_true(!passed[raised - desk.windows] || window_descends_from(window, raised));
			passed[window - desk.windows] = true;
		}
		assert_int_equal(wl_list_length(&desk.shell.windows), WINDOWS);
	}
}

static void a_cycle_meets_each_window_of_the_workspace_once_and_can_be_retraced(void **state) {
	for (int seed = 0; seed < SEEDS; seed++) {
		struct desk desk;
		desk_init(&desk, seed);
		struct shell *shell = &desk.shell;
		int here = 0;
		for (struct window *window = desk.windows; window < desk.windows + WINDOWS; window++) {
			window->workspace = window < desk.windows + 2 ? 1 : random_int(&desk.random, 1, 2);
			here += window->workspace == 1;
			stacking_note_use(any_window(&desk));
		}
		struct window *first = shell->focused = stacking_last_used(shell, shell->active_screen);
		for (int step = 1; step <= here; step++) {
			struct window *before = shell->focused;
			shell->focused = stacking_next_in_cycle(shell, false);
			assert_true(
				window_is_shown(shell->focused) && (shell->focused == first) == (step == here));
			assert_ptr_equal(stacking_next_in_cycle(shell, true), before);
		}
	}
}

UNIT_MAIN(cmocka_unit_test(every_window_stays_whole_as_screens_change),
	cmocka_unit_test(a_raised_window_is_beneath_its_own_dialogs_alone),
	cmocka_unit_test(a_cycle_meets_each_window_of_the_workspace_once_and_can_be_retraced))
