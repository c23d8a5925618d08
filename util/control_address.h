// Where the control socket is.
#pragma once

#include "util/error.h"

#include <sys/un.h>

// The control socket lies beside the Wayland socket called `display`, with ".ctl" added.
bool control_address(const char *display, struct sockaddr_un *address, struct error *error);
