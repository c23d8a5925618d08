#!/bin/sh
# A backlight helper that sets a monitor over DDC/CI. It needs jq and ddcutil:
#
#   [output DP-1]
#   backlight-helper = /usr/share/scrim/examples/ddc-helper.sh
#
# It finds the monitor from the output's connector. Arguments, if there are any, go to ddcutil to
# name the monitor instead.

# Prints the option that names the monitor on a connector. DisplayPort's AUX channel is a folder
# within the connector's, and comes first since `ddc` may name idle pins beside it. Behind a dock
# there is neither, and ddcutil has to search for the EDID. A built-in panel has no DDC/CI.
find_monitor() {
	for connector in /sys/class/drm/card*-"$1"; do
		case ${connector##*/card} in *[!0-9]*-"$1" | *-eDP-* | *-LVDS-*) continue ;; esac
		[ "$(cat "$connector/status" 2>/dev/null)" = connected ] || continue
		for bus in "$connector"/i2c-* "$(readlink "$connector/ddc")"; do
			case ${bus##*/} in i2c-[0-9]*) echo "--bus=${bus##*-}" && return ;; esac
		done
		edid=$(od -An -v -tx1 -N128 "$connector/edid" | tr -d ' \n')
		[ -n "$edid" ] && echo "--edid=$edid" && return
	done
	echo "ddc-helper.sh: found no monitor on $1, so ddcutil takes its first" >&2
	echo --display=1
}

# `read` takes one line at a time, so the changes that come while ddcutil works are merged.
maximum=
while read -r line; do
	level=$(printf '%s\n' "$line" | jq 'select(.reason != "off") | .level')
	[ -n "$level" ] || continue
	if [ $# -eq 0 ]; then
		monitor=$(find_monitor "$(printf '%s\n' "$line" | jq -r .output)")
		set -- "$monitor"
	fi
	# The answer is "VCP 10 C CURRENT MAXIMUM". A monitor that is still waking gives none, and is
	# asked again at the next change.
	[ -n "$maximum" ] || maximum=$(ddcutil "$@" --brief getvcp 10 </dev/null |
		sed -n 's/^VCP 10 C [0-9]* \([1-9][0-9]*\)$/\1/p')
	ddcutil "$@" setvcp 10 "$(jq -n "$level * ${maximum:-100} | round")" </dev/null
done
