# shellcheck shell=sh disable=SC2086
# Lends the session's environment to D-Bus and systemd for as long as Scrim runs. Standard input is a
# socket to Scrim. It closes however Scrim ends, so this cleans up after a crash too.
trap '' HUP INT PIPE TERM
names='WAYLAND_DISPLAY DISPLAY XDG_CURRENT_DESKTOP XDG_SESSION_TYPE XCURSOR_SIZE XCURSOR_THEME'

manager_environment() { systemctl --user show-environment 2>/dev/null; }

# lookup NAME ENVIRONMENT. systemctl quotes an odd value with a dollar sign, and that is left out.
lookup() { printf '%s\n' "$2" | sed -n "s/^$1=\([^$]\)/\1/p"; }

# With no address and no socket, libdbus would start a bus of its own through Xwayland.
tell_bus() {
	if [ -n "${DBUS_SESSION_BUS_ADDRESS-}" ] || [ -S "$XDG_RUNTIME_DIR/bus" ]; then
		dbus-update-activation-environment "$@"
	fi
}

# publish ENVIRONMENT: gives each name the value that it has there, or none.
publish() {
	environment=$1 absent=
	set --
	for name in $names; do
		value=$(lookup $name "$environment")
		[ -n "$value" ] || absent="$absent $name"
		set -- "$@" "$name=$value"
	done
	# D-Bus can only empty a variable, and passes that on to systemd, which can then unset it.
	tell_bus "$@"
	[ -n "$systemd" ] || return
	systemctl --user set-environment "$@"
	[ -z "$absent" ] || systemctl --user unset-environment $absent
}

systemd=yes
before=$(manager_environment) || systemd=

# The arguments are the programs of [autostart]. Packages such as Debian's waybar enable a service of
# that name for every graphical session, which would start a second one.
masked=
wanted=$(systemctl --user show --property=Wants --value graphical-session.target 2>/dev/null)
for program; do
	case " $wanted " in *" $program.service "*) masked="$masked $program.service" ;; esac
done
[ -z "$masked" ] || systemctl --user --quiet --runtime mask $masked

publish "$(env)"
[ -z "$systemd" ] || systemctl --user --no-block start scrim-session.target
echo >&0

read -r _

# A session that began on another VT since keeps its variables. One from before gets them back.
if [ -z "$systemd" ] || [ "$(lookup WAYLAND_DISPLAY "$(manager_environment)")" = "$WAYLAND_DISPLAY" ]; then
	other=$(lookup WAYLAND_DISPLAY "$before")
	if [ -n "$other" ] && { [ "$other" = "$WAYLAND_DISPLAY" ] || [ ! -S "$XDG_RUNTIME_DIR/$other" ]; }; then
		before=
	fi
	publish "$before"
fi
after=$(manager_environment) || exit
if [ -z "$(lookup WAYLAND_DISPLAY "$after")$(lookup DISPLAY "$after")" ]; then
	# It would not stop by itself while a service that names it as a requisite keeps restarting.
	systemctl --user stop scrim-session.target graphical-session.target 2>/dev/null
elif [ "$(lookup XDG_CURRENT_DESKTOP "$after")" != Scrim ]; then
	systemctl --user stop scrim-session.target 2>/dev/null
fi
[ -z "$masked" ] || systemctl --user --quiet --runtime unmask $masked
