// The commands that start a program.
#include "compositor/control/command.h"
#include "compositor/input/seat.h"
#include "util/alloc.h"
#include "util/launcher.h"

#include <stdlib.h>
#include <string.h>

static bool run_exec(struct call *call) {
	if (!call->rest[1]) {
		return launcher_run_shell(call->desktop->launcher, call->rest[0], &call->error);
	}
	return launcher_run(call->desktop->launcher, call->rest, NULL, NULL, &call->error);
}

static bool is_installed(const char *command) {
	char *program = xformat("%.*s", (int)strcspn(command, " "), command);
	bool exists = program_exists(program);
	free(program);
	return exists;
}

// Runs the `chosen` command, or if that is NULL the first of the `known` ones that is installed.
static bool run_one_of(struct call *call, const char *chosen, const char *const *known) {
	for (size_t i = 0; !chosen && known[i]; i++) {
		chosen = is_installed(known[i]) ? known[i] : NULL;
	}
	if (chosen) {
		return launcher_run_shell(call->desktop->launcher, chosen, &call->error);
	}
	const char *kind = call->command->name;
	error_set(&call->error, "install %s, or set %s in [session]", known[0], kind);
	char *text = xformat("No %s was found", kind);
	osd_warn(call->desktop->seat->osd, text, call->error.text);
	free(text);
	return fail(&call->error, "no %s was found; %s", kind, call->error.text);
}

static bool run_terminal(struct call *call) {
	static const char *const known[] = {"foot", "alacritty", "kitty", "ghostty", "wezterm",
		"x-terminal-emulator", "konsole", "gnome-terminal", "xfce4-terminal", "weston-terminal",
		"xterm", NULL};
	return run_one_of(call, call->desktop->shell->config->terminal, known);
}

static bool run_launcher(struct call *call) {
	static const char *const known[] = {"fuzzel", "wofi --show drun",
		"tofi-drun --drun-launch=true", "bemenu-run", "wmenu-run", "rofi -show drun", "dmenu_run",
		NULL};
	return run_one_of(call, call->desktop->shell->config->launcher, known);
}

// Without the program, a key that is bound to this goes to the focused client.
static bool run_if_installed(struct call *call, const char *command) {
	call->declined = !is_installed(command);
	return call->declined
		? fail(&call->error, "%.*s is not installed", (int)strcspn(command, " "), command)
		: launcher_run_shell(call->desktop->launcher, command, &call->error);
}

static const char *const volume_actions[] = {"up", "down", "mute", "mute-microphone", NULL};

static bool run_volume(struct call *call) {
	static const char *const commands[] = {"wpctl set-volume --limit 1.0 @DEFAULT_AUDIO_SINK@ 5%+",
		"wpctl set-volume @DEFAULT_AUDIO_SINK@ 5%-", "wpctl set-mute @DEFAULT_AUDIO_SINK@ toggle",
		"wpctl set-mute @DEFAULT_AUDIO_SOURCE@ toggle"};
	return run_if_installed(call, commands[call->values[0].number]);
}

static const char *const media_actions[] = {"play-pause", "next", "previous", NULL};

static bool run_media(struct call *call) {
	static const char *const commands[] = {
		"playerctl play-pause", "playerctl next", "playerctl previous"};
	return run_if_installed(call, commands[call->values[0].number]);
}

const struct command program_commands[] = {
	{"exec", "start a program; a single word goes to the shell", run_exec,
		.rest_name = "COMMAND..."},
	{"terminal", "start the configured terminal, or one that is installed", run_terminal},
	{"launcher", "the same, for a launcher", run_launcher},
	{"volume", "change the volume, through wpctl", run_volume, 0, {{.choices = volume_actions}}},
	{"media", "control the media player, through playerctl", run_media, 0,
		{{.choices = media_actions}}},
	{0},
};
