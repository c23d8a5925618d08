// Keeps requests from crashing wlroots 0.18, or making it leak.
#pragma once

#include "compositor/session/request_checks.h"

extern const struct request_check wlroots_guards[];
