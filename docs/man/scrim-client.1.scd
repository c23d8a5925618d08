scrim-client(1)

# NAME

scrim-client - a Wayland client that follows a script

# SYNOPSIS

*scrim-client* [*--timeout* _seconds_] [_script_]

# DESCRIPTION

It runs _script_, or standard input, one line at a time. At the first line that
fails it prints the line's number, what was expected and what was found, and
exits with 1. No wait lasts longer than the timeout, which is 30 by default.
*--help* and *--version* need no compositor.

Words may be quoted. A line that begins with # is a comment.

```
layer wallpaper 0x0 layer=background color=#1f4e79
window player 320x180 color=#ffffff radius=20 brightness=5000
frame
expect layers wallpaper:device player:rounded
expect brightness player active
key Super+q
expect event player close
```

# STATEMENTS

*window*, *layer*, *subsurface*, *popup* _name_ WxH [_key_=_value_]...
	Make a surface. A layer-shell surface stretches along a side of 0.

*set* _name_ _key_=_value_...
	Change properties.

*fill* _name_ X,Y,WxH _colour_
	Paint a rectangle, and damage only that.

*destroy* _name_ [effects|brightness]
	Destroy a surface, or that object of it.

*frame* [_count_]
	Commit all that has changed, and wait until it has been composed.

*commit*
	Commit without waiting.

*expect* _condition_, *wait* _condition_
	Check now, or after each event until it holds.

*forget* _name_
	Drop the surface's events so far.

*key* _key_[+_key_]... [tap|down|up]
	Type on a virtual US keyboard.

*pointer* to X,Y|by X,Y|scroll _n_|down|up|click [left|right|middle]
	Work a virtual pointer.

*unplug*
	Remove both. They come back when they are next used.

*ctl* _command_...
	Run a command of *scrimctl*(1), such as display add for hotplug.

*print* [_text_]...
	Print a line.

*another* _name_ effects|brightness, *truncate* _name_
	Misbehave: ask for a second object, or cut the surface's memory to nothing.

# PROPERTIES

*size*, *at*, *visible*
	WxH, X,Y and on or off. A window with no *at* is shrunk to fit its output.

*color*, *pattern*
	#rrggbb or #rrggbbaa, or two with a comma for a gradient; a seed for a
	pattern.

*animate*
	on damages all of it in every frame; a rectangle changes only that.

*format*, *memory*
	auto, argb8888, xrgb8888, abgr8888, xbgr8888, rgb565 or nv12; shm, unsealed,
	udmabuf or pixel, which is a single-pixel buffer. nv12 in shm needs a virtual
	display with that format.

*fence*
	hold makes its commits wait until signal. It needs a virtual display with
	fences=on.

*scale*, *transform*, *buffer*, *crop*
	The buffer's scale and transform, and with a viewport its size and source
	rectangle.

*opaque*, *opacity*, *content*
	A rectangle or none; a level; none, photo, video or game.

*radius*, *blur*, *brightness*
	Scrim's own protocols. brightness is 0 to 10000, or unset.

*parent*, *shadow*
	A surface's name; a margin outside a window's or popup's geometry.

*app-id*, *output*
	Of a window or layer-shell surface. The app id is the name by default.

*title*, *decorated*, *state*, *on-press*
	Of a window. state is normal, maximized, fullscreen or minimized, and
	on-press is nothing, move or resize.

*layer*, *anchor*, *exclusive*, *keyboard*
	Of a layer-shell surface: background, bottom, top or overlay; edges joined
	by +; pixels; none, exclusive or on-demand.

*below*, *grab*
	Whether a subsurface is beneath its parent, and whether a popup grabs. One that
	does is dismissed unless this client was the last to get a press or the keyboard.

# CONDITIONS

The first five may end in output=_name_.

*pixel*, *panel* X,Y _colour_ [_tolerance_]
	In the composed picture, or in the virtual display's blend of its planes.

*same-picture* [_tolerance_]
	Those two agree, by default within 3.

*layers* [_name_:_decision_]..., *layer* _name_ _decision_...
	A decision is device or a reason, or for layer also hidden.

*answer* _command_ _/json/pointer_ _value_
	Part of the answer to a command.

*brightness* _name_ _status_ [_level_]
	What the surface was last told.

*event* _name_ _pattern_, *count* _name_ _n_ _pattern_
	The surface has had such an event, which is dropped with those before it; or
	it has had _n_.

*error* _interface_ _code_
	The compositor has raised this protocol error.

# EVENTS

configure WxH [_state_]..., close, frame, presented zero-copy|copied,
discarded, output-enter _name_, output-leave _name_, preferred-scale _n_,
dmabuf-feedback default|scanout, keyboard-enter, keyboard-leave, key _name_
down|up, pointer-enter, pointer-leave, pointer X,Y, button _name_ down|up,
scroll _n_, touch down|move X,Y, touch up|cancel, and brightness _status_
_level_ _reason_ _device_.

# SEE ALSO

*scrim*(1), *scrimctl*(1)
