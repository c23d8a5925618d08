// Passes text between the focused client's text-input and an input method.
#include "compositor/input/text_input.h"

#include "compositor/input/input_popup.h"
#include "compositor/input/seat.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_input_method_v2.h>
#include <wlr/types/wlr_text_input_v3.h>

struct text_input {
	struct seat *seat;
	struct wl_list fields;
	struct wlr_text_input_v3 *active; // focused and enabled
	struct wlr_input_method_v2 *method;
	struct wlr_input_method_keyboard_grab_v2 *grab;
	bool has_grabbed;
	struct input_popups popups;
	struct wl_listener new_field, new_method, keyboard_focus;
	struct wl_listener method_commit, new_popup, grab_keyboard, grab_destroy, method_destroy;
};

struct field {
	struct text_input *relay;
	struct wl_list link;
	struct wlr_text_input_v3 *wlr;
	struct wl_listener enable, commit, disable, destroy;
};

struct wlr_input_method_keyboard_grab_v2 *text_input_grab(const struct text_input *relay) {
	return relay->seat->shell->locked ? NULL : relay->grab;
}

bool text_input_has_grabbed(const struct text_input *relay, const struct wl_client *client) {
	return relay->has_grabbed && wl_resource_get_client(relay->method->resource) == client;
}

static void send_state(struct text_input *relay) {
	struct wlr_input_method_v2 *method = relay->method;
	const struct wlr_text_input_v3 *field = relay->active;
	if (field && field->active_features & WLR_TEXT_INPUT_V3_FEATURE_SURROUNDING_TEXT &&
		field->current.surrounding.text) {
		wlr_input_method_v2_send_surrounding_text(method, field->current.surrounding.text,
			field->current.surrounding.cursor, field->current.surrounding.anchor);
		wlr_input_method_v2_send_text_change_cause(method, field->current.text_change_cause);
	}
	if (field && field->active_features & WLR_TEXT_INPUT_V3_FEATURE_CONTENT_TYPE) {
		wlr_input_method_v2_send_content_type(
			method, field->current.content_type.hint, field->current.content_type.purpose);
	}
	wlr_input_method_v2_send_done(method);
}

static void set_active(struct text_input *relay, struct wlr_text_input_v3 *field) {
	bool was_active = relay->active;
	relay->active = field;
	if (relay->method && field) {
		wlr_input_method_v2_send_activate(relay->method);
		send_state(relay);
	} else if (relay->method && was_active) {
		wlr_input_method_v2_send_deactivate(relay->method);
		send_state(relay);
	}
	input_popups_follow(&relay->popups, field);
}

static void update_focus(struct text_input *relay) {
	struct wlr_surface *focus =
		relay->seat->shell->locked ? NULL : relay->seat->shell->keyboard_focus;
	struct field *field;
	wl_list_for_each(field, &relay->fields, link) {
		struct wlr_text_input_v3 *wlr = field->wlr;
		bool theirs = focus &&
			wl_resource_get_client(focus->resource) == wl_resource_get_client(wlr->resource);
		struct wlr_surface *wanted = theirs ? focus : NULL;
		if (wlr == relay->active && (!wanted || wlr->focused_surface != wanted)) {
			set_active(relay, NULL);
		}
		if (wlr->focused_surface && wlr->focused_surface != wanted) {
			wlr_text_input_v3_send_leave(wlr);
		}
		if (wanted && !wlr->focused_surface) {
			wlr_text_input_v3_send_enter(wlr, wanted);
		}
	}
}

static void handle_enable(struct wl_listener *listener, void *data) {
	struct field *field = wl_container_of(listener, field, enable);
	if (field->wlr->focused_surface) {
		set_active(field->relay, field->wlr);
	}
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct field *field = wl_container_of(listener, field, commit);
	struct text_input *relay = field->relay;
	if (relay->active == field->wlr && relay->method) {
		send_state(relay);
		input_popups_follow(&relay->popups, field->wlr);
	} else if (field->wlr->current_enabled && field->wlr->focused_surface) {
		set_active(relay, field->wlr); // it stayed enabled while the focus was away
	}
}

static void handle_disable(struct wl_listener *listener, void *data) {
	struct field *field = wl_container_of(listener, field, disable);
	if (field->relay->active == field->wlr) {
		set_active(field->relay, NULL);
	}
}

static void handle_field_destroy(struct wl_listener *listener, void *data) {
	struct field *field = wl_container_of(listener, field, destroy);
	handle_disable(&field->disable, NULL);
	listener_remove(&field->enable);
	listener_remove(&field->commit);
	listener_remove(&field->disable);
	listener_remove(&field->destroy);
	wl_list_remove(&field->link);
	free(field);
}

static void handle_new_field(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, new_field);
	struct wlr_text_input_v3 *wlr = data;
	struct field *field = xcalloc(1, sizeof(*field));
	field->relay = relay;
	field->wlr = wlr;
	wl_list_insert(&relay->fields, &field->link);
	listener_add(&field->enable, &wlr->events.enable, handle_enable);
	listener_add(&field->commit, &wlr->events.commit, handle_commit);
	listener_add(&field->disable, &wlr->events.disable, handle_disable);
	listener_add(&field->destroy, &wlr->events.destroy, handle_field_destroy);
	update_focus(relay);
}

static void handle_method_commit(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, method_commit);
	const struct wlr_input_method_v2_state *state = &relay->method->current;
	struct wlr_text_input_v3 *field = relay->active;
	if (!field) {
		return;
	}
	if (state->preedit.text) {
		wlr_text_input_v3_send_preedit_string(
			field, state->preedit.text, state->preedit.cursor_begin, state->preedit.cursor_end);
	}
	if (state->commit_text) {
		wlr_text_input_v3_send_commit_string(field, state->commit_text);
	}
	if (state->delete.before_length || state->delete.after_length) {
		wlr_text_input_v3_send_delete_surrounding_text(
			field, state->delete.before_length, state->delete.after_length);
	}
	wlr_text_input_v3_send_done(field);
}

static void handle_new_popup(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, new_popup);
	input_popups_add(&relay->popups, data);
}

static void handle_grab_destroy(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, grab_destroy);
	listener_remove(&relay->grab_destroy);
	relay->grab = NULL;
	wl_signal_emit_mutable(&relay->seat->events.input_method_grab, NULL);
}

static void handle_grab_keyboard(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, grab_keyboard);
	relay->grab = data;
	relay->has_grabbed = true;
	listener_add(&relay->grab_destroy, &relay->grab->events.destroy, handle_grab_destroy);
	wl_signal_emit_mutable(&relay->seat->events.input_method_grab, NULL);
}

static void handle_method_destroy(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, method_destroy);
	listener_remove(&relay->method_commit);
	listener_remove(&relay->new_popup);
	listener_remove(&relay->method_destroy);
	listener_remove(&relay->grab_keyboard);
	relay->method = NULL;
	relay->has_grabbed = false;
	if (relay->active) {
		wlr_text_input_v3_send_done(relay->active); // which clears what was half typed
	}
}

static void handle_new_method(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, new_method);
	struct wlr_input_method_v2 *method = data;
	if (relay->method) {
		wlr_input_method_v2_send_unavailable(method);
		return;
	}
	relay->method = method;
	listener_add(&relay->method_commit, &method->events.commit, handle_method_commit);
	listener_add(&relay->new_popup, &method->events.new_popup_surface, handle_new_popup);
	listener_add(&relay->grab_keyboard, &method->events.grab_keyboard, handle_grab_keyboard);
	listener_add(&relay->method_destroy, &method->events.destroy, handle_method_destroy);
	set_active(relay, relay->active);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct text_input *relay = wl_container_of(listener, relay, keyboard_focus);
	update_focus(relay);
}

struct text_input *text_input_create(struct wl_display *display, struct seat *seat) {
	struct text_input *relay = xcalloc(1, sizeof(*relay));
	relay->seat = seat;
	wl_list_init(&relay->fields);
	input_popups_init(&relay->popups, seat->shell);
	struct wlr_text_input_manager_v3 *fields = allocated(wlr_text_input_manager_v3_create(display));
	struct wlr_input_method_manager_v2 *methods =
		allocated(wlr_input_method_manager_v2_create(display));
	listener_add(&relay->new_field, &fields->events.text_input, handle_new_field);
	listener_add(&relay->new_method, &methods->events.input_method, handle_new_method);
	listener_add(
		&relay->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
	return relay;
}

void text_input_destroy(struct text_input *relay) {
	listener_remove(&relay->new_field);
	listener_remove(&relay->new_method);
	listener_remove(&relay->keyboard_focus);
	free(relay);
}
