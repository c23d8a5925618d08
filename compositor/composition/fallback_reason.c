// Why a layer is drawn by the renderer instead of being shown on a plane.
#include "compositor/composition/fallback_reason.h"

const char *reason_name(enum reason reason) {
	static const char *const names[] = {
		[REASON_ROUNDED] = "rounded",
		[REASON_BLUR] = "blur",
		[REASON_UNDER_BLUR] = "under-blur",
		[REASON_SANDWICHED] = "sandwiched",
		[REASON_NO_PLANE] = "no-plane",
		[REASON_IDLE] = "idle",
		[REASON_BUFFER] = "buffer",
		[REASON_OPACITY] = "opacity",
		[REASON_TRANSFORM] = "transform",
		[REASON_SOLID] = "solid",
		[REASON_CAPTURE] = "capture",
		[REASON_CURSOR] = "cursor",
		[REASON_GAMMA] = "gamma",
		[REASON_DISABLED] = "disabled",
		[REASON_UNSUPPORTED] = "unsupported",
		[REASON_REJECTED] = "rejected",
	};
	return names[reason];
}
