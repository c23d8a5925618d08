#include "config/config.h"

#include "compositor/control/command.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct error error;
	struct config *config =
		config_parse("fuzz", (const char *)data, size, command_check_line, &error);
	if (config) {
		config_for_output(config, &(struct output_identity){"DP-1", "Dell Inc.", "DELL U2720Q"});
		config_for_surface(config, &(struct rule_subject){.app_id = "mpv", .title = "film"});
	}
	config_destroy(config);
	return 0;
}
