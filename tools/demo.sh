#!/usr/bin/env bash
# demo.sh SCENES OUT: plays the scenes with the scrim on PATH. A headless run saves PNGs in OUT.
set -euo pipefail
scenes=$1
out=$2
mkdir -p "$out/backlight"
export XDG_STATE_HOME=$out/state
echo 255 >"$out/backlight/max_brightness"

# play SCENE PLANES WHERE
play() {
	local script=$scenes/$1.scrim
	printf '\n== %s\n%s\n\n' "$1" "$(sed -n '1s/^# //p' "$script")"
	echo 36 >"$out/backlight/brightness"
	local device=$out/backlight
	[ "$3" != window ] || device=software
	printf '[composition]\nmax-planes = %s\n[backlight]\ndevice = %s\n' "$2" "$device" >"$out/scrim.ini"
	if [ "$3" = window ]; then
		# The host chooses the window's size, so the expected pixels do not hold there.
		{ sed '/^expect/d; s/^ctl brightness get/set wallpaper animate=on\nframe 90\n&/' "$script" && printf 'set wallpaper animate=on\nframe 120\n'; } |
			scrim -c "$out/scrim.ini" -- scrim-client
	else
		{ cat "$script" && printf 'ctl screenshot --panel "%s"\n' "$out/$1.png"; } |
			scrim -c "$out/scrim.ini" --display "1280x720,planes=$2" -- scrim-client
	fi
}

play_all() {
	play plain 5 "$1"
	play short-of-planes 4 "$1"
	play rounded-window 5 "$1"
	play rounded-wallpaper 5 "$1"
	play blurring-window 5 "$1"
	play brightness 5 "$1"
}

if [ -n "${WAYLAND_DISPLAY:-}${DISPLAY:-}" ]; then
	play_all window
fi
# An X11 window has no planes, so its tables show none of the decisions.
if [ -z "${WAYLAND_DISPLAY:-}" ]; then
	play_all headless
	printf '\nThe pictures are in %s\n' "$out"
fi
