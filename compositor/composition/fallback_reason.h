// Why a layer is drawn by the renderer instead of being shown on a plane.
#pragma once

enum reason {
	REASON_NONE, // it is on a plane
	REASON_ROUNDED,
	REASON_BLUR,
	REASON_UNDER_BLUR,
	REASON_SANDWICHED,
	REASON_NO_PLANE,
	REASON_IDLE,
	REASON_BUFFER,
	REASON_OPACITY,
	REASON_TRANSFORM,
	REASON_SOLID,
	REASON_CAPTURE,
	REASON_CURSOR,
	REASON_GAMMA,
	REASON_DISABLED,
	REASON_UNSUPPORTED,
	REASON_REJECTED,
};

// NULL for REASON_NONE.
const char *reason_name(enum reason reason);
