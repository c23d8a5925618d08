// Commands are parsed and never run.
#include "compositor/control/command.h"

#include "tests/fuzz/fuzz.h"
#include "util/alloc.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	char *line = xformat("%.*s", (int)size, (const char *)data);
	struct error error;
	command_check_line(line, &error);
	free(line);
	return 0;
}
