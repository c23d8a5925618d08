#include "config/config.h"

#include <xkbcommon/xkbcommon.h>

struct xkb_keymap *keymap_compile(const struct keymap_config *names) {
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
	if (!context) {
		return NULL;
	}
	xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL); // callers say it more briefly
	struct xkb_rule_names rules = {
		NULL, names->model, names->layout, names->variant, names->options};
	struct xkb_keymap *keymap =
		xkb_keymap_new_from_names(context, &rules, XKB_KEYMAP_COMPILE_NO_FLAGS);
	xkb_context_unref(context);
	return keymap;
}
