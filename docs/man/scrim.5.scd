scrim(5)

# NAME

scrim.ini - Scrim's config file

# DESCRIPTION

Scrim reads the first scrim/scrim.ini in $XDG_CONFIG_HOME (~/.config), then
$XDG_CONFIG_DIRS and /etc/xdg. Every key is optional; the installed file holds
the defaults. A reload with an error changes nothing. An error at the start gives
a session on the defaults, with the error on screen, unless *-c* and a command
were both given.

The file is UTF-8, or UTF-16 with a byte-order mark. A line is a [section], a
_key_ = _value_ or a comment. A comment begins with # or ;, and may follow a value
after a space; after a shell command only # will do. Sections and keys are in any
case, a key may have \_ for -, and a value may be in quotes.

A switch is on, yes, true or enabled, or off, no, false or disabled. A level is 0%
to 100%, or 0 to 1, with a point or a comma. A colour is #rgb, #rgba, #rrggbb or
\#rrggbbaa, and the last two may go without the #. A length is in pixels, with or
without px. A time is 200, 200ms or 0.2s. A pattern is a shell's, with \* and ?.

# [appearance]

*corner-radius*
	Of windows, 0 to 1000. The default is 10.

*blur-radius*
	For programs that ask for blur and name no radius, 0 to 128. The default is
	24.

*background*
	The colour where there is no surface.

*border-width*, *font*
	Of the frames that Scrim draws. The font is a Pango description.

*focused-border*, *focused-title*, *focused-text*, *unfocused-border*,
*unfocused-title*, *unfocused-text*, *urgent-border*
	Their colours.

*cursor-theme*, *cursor-size*
	The Xcursor theme.

*shadows*, *minimize-button*
	on, off or auto, which is on except in headless runs. The default is auto.

*gtk-frames*
	The same, for whether GTK's windows get Scrim's frame. A program reads it as
	it starts.

# [osd]

*notices*, *window-list*, *snap-preview*, *menus*
	on, off or auto, as for shadows. menus is about right clicks; the menu command
	always works.

*welcome*
	The same, for the sheet of keys at the start. With auto it shows only if you
	have no config.

*notice-time*
	How long a notice stays, and a warning three times that. The default is 1200.

# [composition]

*planes*
	Whether to use hardware planes.

*max-planes*
	Use no more than this many, counting the primary.

*flatten-after*
	Draw a still screen into one plane after this long; 0 for never. The default
	is 3000.

*offload-busy*
	on, off or auto. Gives a window that redraws often a plane, although it is
	rounded or in shared memory. The default, auto, is on except in headless runs.

*busy-rate*
	How often a second it must redraw its area for that. With 0 every window
	counts. The default is 5.

*late*
	Compose as late before the vblank as recent frames allow, which cuts latency.
	It is on by default.

*search-time*
	Does nothing. A file that has it stays valid.

# [backlight]

*device*
	For the built-in panel, or else the first output: a name in
	/sys/class/backlight or /sys/class/leds, the path of a folder that holds
	brightness and max_brightness, or software. auto finds a device for every
	output, and none for none. The default is auto on real hardware and none
	elsewhere.

*helper*
	A command that sets the backlight of each output that has no device.

*software*
	Dim the picture of outputs that have no device and no helper.

*floor*
	The lowest level that Scrim chooses. The default is 1%.

*key-ramp*, *override-ramp*
	How long a change of your own, and any other, takes; 0 for no ramp. The
	defaults are 120 and 400.

*auto*
	Set the level of the built-in panel, or else the first output, from the
	light sensor. It needs iio-sensor-proxy, and is off by default.

*auto-rise*, *auto-fall*
	How long it takes to follow more light, and less. The defaults are 1000 and
	4000.

# [keyboard]

*modifier*
	What Mod stands for: super, alt, ctrl, or auto, which is Alt in a window and
	Super otherwise.

*layout*, *variant*, *options*, *model*
	As in *xkeyboard-config*(7). What is left out comes from XKB_DEFAULT_LAYOUT and
	its kin. If those make no keymap, Scrim says so and does without them.

*repeat-rate*, *repeat-delay*
	Repeats a second, and the time before the first.

# [mouse]

*natural-scroll*, *left-handed*
	Switches.

*speed*, *flat*
	From -1 to 1, and whether to do without acceleration.

# [touchpad]

*natural-scroll*, *left-handed*, *speed*, *flat*
	As for a mouse.

*tap*, *disable-while-typing*
	Switches; both are on by default.

# [input NAME]

NAME is a pattern for a device's name, in any case, as *scrimctl inputs* shows it.
Every section that matches applies, in order, over the settings of its kind.

*enabled*
	A switch.

*natural-scroll*, *left-handed*, *speed*, *flat*, *tap*, *disable-while-typing*
	As for a touchpad. A left-handed tablet is upside down.

*layout*, *variant*, *options*, *model*
	As in [keyboard].

*output*
	The output that a tablet, a touchscreen or a pointer is kept to, as an
	output section would name it.

# [session]

*terminal*, *launcher*
	What those two commands run. By default it is foot and fuzzel, or else another
	that is installed.

*xwayland*
	Whether X11 programs can connect. It takes a restart.

*auto-reload*
	Reload when the file is saved.

# [autostart]

Each line is _name_ = _command_. The commands run in *sh*(1), once, at the start.
On real hardware, those that still run at exit are sent SIGTERM.

# [bindings]

Each line is _keys_ = _command_, with any command of *scrimctl*(1) that does not
just report. The command none removes a default binding. What follows exec goes
to the shell.

_keys_ is a key after any of Mod+, Super+ (Mod4+, Win+), Alt+ (Mod1+), Ctrl+
(Control+) and Shift+. The key is an xkb name, a character such as / or =, or Enter,
Esc, Del, Ins, PgUp, PgDn and the like. With
Repeat+ the command repeats while the key is held. With Always+ it also works
while the screen is locked or a program has taken the shortcuts.

In place of a key there can be MouseLeft, MouseRight, MouseMiddle, MouseBack,
MouseForward, WheelUp or WheelDown, or one of evdev's names such as BTN_SIDE. A
button first focuses the window under the pointer.

A binding for a symbol that takes Shift may name the Shift or leave it out, and comes
before a default on the same key. If the layout has no key for the symbol, the key
that has it in your next layout will do, or else on a US keyboard. On a Latin layout
a key with an ASCII symbol stands in only for digits and the grave.

```
[bindings]
Mod+q = none
Mod+b = exec firefox
Always+Repeat+Mod+F6 = brightness set +2%
```

# [output NAME]

NAME is a pattern for the connector, or words from the monitor's make, model and
serial number, as in [output "Dell Inc. U2720Q"]. Each word is a pattern, in any
case. One that could be a connector, such as D\*, is only that. Every section that
matches applies, in order. *scrimctl outputs* shows all these, and the sections that
match nothing.

*enabled*, *adaptive-sync*
	Switches.

*mode*
	WxH, or with a rate 1920x1080@60Hz. The default is preferred.

*position*
	X,Y or X Y in the layout. By default outputs stand in a row.

*scale*
	0.25 to 8, or 25% to 800%.

*transform*
	normal, 90, 180, 270, flipped, flipped-90, flipped-180 or flipped-270.

*backlight*, *backlight-helper*
	As device and helper in [backlight], for this output.

*touchscreen*
	A pattern for the name of the touchscreen that lies on this output, as
	*libinput list-devices* shows it.

# [rule NAME]

NAME is only a label. Every rule that matches applies, in order. A rule matches
if all of these that it has do:

*app-id*, *title*
	Patterns for a window. An X11 window's app id is its class.

*namespace*
	A pattern for a layer-shell surface. Only rules that have it apply to those.

*fullscreen*
	A switch.

It can set:

*corner-radius*, *blur-radius*, *opacity*
	The look. Blur shows only where the surface is translucent.

*planes*
	off keeps it off hardware planes.

*video*
	on lets its opaque surfaces keep a plane although they are rounded.

*capture*
	off shows it as a plain box in screenshots and recordings.

*workspace*
	1 to 9, where the window opens.

*on-top*, *all-workspaces*
	Switches, for how the window opens.

*size*, *position*
	WxH, and X,Y for its frame within the room that bars leave, as it opens. A
	number below 0 counts from the right or the bottom. Dialogs are left alone.

*frame*
	on gives it Scrim's title bar and border, and off none, whatever it asks.

*brightness*
	A level that overrides the backlight while it is in view.

*allow-brightness*, *min-brightness*, *max-brightness*
	Whether the program's own requests count, and the range that they are kept
	in.

```
[rule films]
app-id = mpv
fullscreen = on
brightness = 100%
```

# SEE ALSO

*scrim*(1), *scrimctl*(1)
