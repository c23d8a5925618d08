// Where the control socket is.
#include "util/control_address.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>

bool control_address(const char *display, struct sockaddr_un *address, struct error *error) {
	bool absolute = display[0] == '/';
	const char *folder = absolute ? "" : getenv("XDG_RUNTIME_DIR");
	if (!folder) {
		return fail(error, "XDG_RUNTIME_DIR is not set");
	}
	*address = (struct sockaddr_un){.sun_family = AF_UNIX};
	int length = snprintf(address->sun_path, sizeof(address->sun_path), "%s%s%s.ctl", folder,
		absolute ? "" : "/", display);
	if (length >= (int)sizeof(address->sun_path)) {
		return fail(error, "the path of the control socket for '%s' is too long", display);
	}
	return true;
}
