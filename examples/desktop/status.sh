#!/bin/sh
# status.sh workspaces|brightness: feeds a custom module of waybar, a line of JSON for each change.
# shellcheck disable=SC2016 # the dollars are jq's

# The bar's own output, or else the first.
HERE='.outputs | (map(select(.name == env.WAYBAR_OUTPUT_NAME)) + .)[0]'

# Those that have windows, and the one that is shown.
workspaces() {
	{ scrimctl --json outputs && scrimctl --json windows; } | jq -cs "(.[0] | $HERE)"' as $here
		| [.[1].windows[] | select(.output == $here.name).workspace] + [$here.workspace] | unique
		| map(if . == $here.workspace then "<span background=\"#6c8ebf\"><b> \(.) </b></span>" else " \(.) " end)
		| {text: join(" "), tooltip: "Workspace \($here.workspace)"}'
}

# Nothing, where there is no backlight. A window's name must not be taken for markup.
brightness() {
	scrimctl --json brightness | jq -c "$HERE"' | {
		text: (if .device then "Brightness \(.level * 100 | round)%" else "" end),
		tooltip: (if .holder then "Held by \(.holder | @html)" else .reason end),
		class: .reason}'
}

case $1 in
workspaces) events='"workspace", "window", "outputs"' ;;
brightness) events='"brightness"' ;;
*)
	echo "usage: status.sh workspaces|brightness" >&2
	exit 2
	;;
esac
"$1"
# A window's event is passed over if it only brings a new title.
scrimctl watch | jq -n --unbuffered "foreach (inputs | select(.event | IN($events))) as \$event"'
	([]; [.[1], ($event | del(.title))]; select(.[0] != .[1]) | 1)' | while read -r _; do
	"$1" || exit
done
