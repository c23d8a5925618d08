scrimctl(1)

# NAME

scrimctl - ask and tell a running Scrim

# SYNOPSIS

*scrimctl* [*--json*] _command_...

# DESCRIPTION

It finds Scrim from WAYLAND_DISPLAY, and prints tables, or JSON with *--json*. An
answer waits until what clients have committed has been composed. It exits with
1 if the command fails. *--help* and *--version* need no compositor.

Commands about outputs take *--output* _name_. Without it they apply to every
output, except that screenshot and workspace take the active one. Commands about
a window take *--app-id* _id_ or *--id* _n_, and otherwise the focused window.

# COMPOSITION

*layers*
	Each layer of the last frame from the bottom up, with its composition and
	the reason for it.

*stats*
	Frames, missed vblanks, validations made and skipped, pixels by path,
	frame times, how long a recent frame took until the GPU had finished it,
	and memory.

*report*
	One text to paste into a bug report: versions, drivers, each plane's
	capabilities, the layers, and recent refusals and failed commits. It holds no
	window titles.

*planes* off|on|toggle
	Whether to use hardware planes.

*planes tint* off|on|toggle
	Tint what the renderer draws.

*screenshot* [--panel] _file.png_
	Save the composed picture, or with *--panel* a virtual display's own blend of
	its planes. Neither disturbs the plan. Only the second shows protected windows.

*sync*
	Only wait for the composition.

# BRIGHTNESS

*brightness*, *brightness get*
	Each output's level, base, device, light sensor, requests and last changes.

*brightness set* _n_%|+_n_%|-_n_%
	Set the base, or step it in perceived brightness.

*brightness limit* _n_%|off
	Cap the level.

*brightness dim* _n_%|off
	Cap the level until the next input. It is for idle daemons.

*brightness reclaim*
	Dismiss the overrides in view.

*window brightness* _n_%|+_n_%|-_n_%|off
	Give a window a level of its own, which holds while it is in view.

# OUTPUTS

*outputs*
	Each output's mode, place, workspace, make, model and serial number, and the
	config's [output] sections that match none.

*output set* _name_ _key_ _value_...
	Change an output, with the keys of [output] in *scrim*(5) other than those
	for the backlight.

*output power* off|on|toggle
	Windows stay where they are.

*lid* open|closed
	Act as if the laptop's lid had moved.

*display add* _spec_, *display remove* _name_
	Plug in a virtual display, written as for *scrim --display*, or unplug one.

*display fail* _name_ _count_
	Have a virtual display fail its next commits on planes.

# WINDOWS

*windows*
	The windows from the bottom up.

*window focus*, *window close*, *window minimize*
	Focusing also brings a window into view.

*window move* X,Y, *window resize* WxH
	Both make it float.

*window maximize* [off|on|toggle], *window fullscreen* [off|on|toggle]
	The default is toggle.

*window on-top* [off|on|toggle], *window all-workspaces* [off|on|toggle]
	Keep it above the others, or show it on every workspace of its output.

*window snap* none|left|right
	Fill one half of the output, or float again.

*window next*, *window previous*
	Go through the windows by recent use.

*window workspace* _n_|next|previous, *window output* _name_|next
	Send a window elsewhere.

*workspace* _n_|next|previous
	Show a workspace, 1 to 9.

# SESSION

*exec* _command_...
	Start a program. A single word goes to the shell.

*terminal*, *launcher*
	Start the one that the config names, or else one that is installed.

*volume* up|down|mute|mute-microphone, *media* play-pause|next|previous
	Run *wpctl*(1) or *playerctl*(1). If that is missing, a key that is bound to
	this goes to the focused window.

*keys*
	Show the sheet of bindings, or hide it.

*menu* desktop|window
	Open the desktop's menu, or the focused window's.

*inputs*
	The input devices and their names.

*vt* _n_
	Switch to a virtual terminal.

*watch* [frames]
	Print events as JSON lines. Their "event" is window, workspace, outputs,
	brightness, lock or reload, and with frames also frame.

*reload*
	Read the config again.

*log-level* silent|error|info|debug
	How much Scrim writes to standard error.

*help*
	List the commands of the running compositor.

*quit*
	End the session.

# THE SOCKET

It is the Wayland socket's path with .ctl added. A request is one line, a JSON
array of the command's words. The answer is one line, an object with "result" or
"error". A screenshot's has "bytes", and that many bytes of pixels follow, in the
order blue, green, red, alpha.

# SEE ALSO

*scrim*(1), *scrim*(5)
