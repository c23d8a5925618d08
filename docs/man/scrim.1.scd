scrim(1)

# NAME

scrim - a Wayland compositor that shows surfaces on hardware planes

# SYNOPSIS

*scrim* [_option_]... [*--* _command_...]

# DESCRIPTION

Scrim runs in a window if there is a desktop around it, and otherwise on the
display hardware. With a _command_ it runs that inside and exits with its
status.

# OPTIONS

*-c*, *--config* _file_
	Read _file_ instead of searching for the config.

*--check*
	Only read the config. Exit with 0, or with 1 and _file_:_line_: _cause_.

*--backend* auto|drm|wayland|x11|headless
	Where to show the picture. One that is named and cannot start is an error.

*--renderer* auto|gles2|pixman
	auto is GLES2 on a GPU and pixman without one. One that is named and cannot
	start is an error.

*--display* WxH[@HZ][,_option_=_value_]...
	Add a virtual display. It may be repeated, and makes the automatic backend
	headless. A headless run without it has one of 1280x720.

*--socket* _name_
	The name of the Wayland socket.

*-v*, *--verbose*
	Log more; twice for debugging.

*-h*, *--help*, *--version*
	Show the options, or the version.

# VIRTUAL DISPLAYS

*planes*=_n_
	1 to 16, counting the primary plane and not the cursor's. The default is 4.

*cursor*=on|off
	Whether there is a cursor plane.

*scaling*=on|off
	Whether overlays can scale.

*formats*=_format_[+_format_]...
	What overlays take, of argb8888, xrgb8888, abgr8888, xbgr8888 and nv12. The
	default is all but nv12.

*opacity*=on|off, *rotation*=on|off
	Whether overlays can make a whole layer translucent, and turn and flip it. The
	default is off.

*blend*=on|off, *zpos*=on|off
	Whether overlays can show what is not opaque, and may overlap each other. The
	default is on.

*underlay*=on|off
	Whether overlays can go beneath the primary plane. The default is off.

*solid*=on|off
	Whether plain colours can have planes. The default is off.

*shm*=direct|copy
	With copy, shared memory is treated as on DRM. The default is direct.

*fences*=on|off
	Whether clients can commit a buffer that is not ready. The default is off.

*budget*=_pixels_
	The most that the planes of all virtual displays may read in one frame.

*name*=_name_
	The default is HEADLESS-_n_.

*make*=_text_, *model*=_text_, *serial*=_text_
	What a monitor would say of itself.

# ENVIRONMENT

*XDG_RUNTIME_DIR*
	Holds the sockets. A headless run makes a folder if it is not set.

*XDG_CONFIG_HOME*, *XDG_CONFIG_DIRS*
	Where the config is looked for.

*XDG_STATE_HOME*
	Holds the saved brightness, in scrim/brightness.

# EXAMPLES

Run a program's tests with no GPU and no seat:

	scrim --backend headless -- make check

# SEE ALSO

*scrim*(5), *scrimctl*(1), *scrim-client*(1)
