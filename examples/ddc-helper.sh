#!/bin/sh
# A backlight helper that sets a monitor over DDC/CI. It needs jq and ddcutil, which gets the
# arguments:
#
#   [output DP-1]
#   backlight-helper = /usr/share/scrim/examples/ddc-helper.sh --display 1
#
# `read` takes one line at a time, so the changes that come while ddcutil works are merged.
while read -r line; do
	percent=$(printf '%s\n' "$line" | jq 'select(.reason != "off") | .level * 100 | round')
	[ -z "$percent" ] || ddcutil "$@" setvcp 10 "$percent" </dev/null
done
