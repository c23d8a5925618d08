# shellcheck shell=sh disable=SC2086
# Lends the session's environment to D-Bus and systemd for as long as Scrim runs. Standard input is a
# socket to Scrim. It closes however Scrim ends, so this cleans up after a crash too.
trap '' HUP INT PIPE TERM

manager_environment() { systemctl --user show-environment 2>/dev/null; }

# lookup NAME ENVIRONMENT. systemctl quotes an odd value with a dollar sign; one that also needs
# escapes is left out.
lookup() {
	printf '%s\n' "$2" | sed -n -e "s/^$1=[$]'\([^\\]*\)'\$/\1/p" -e "s/^$1=\([^$]\)/\1/p"
}

# The user's own cursor theme stays if we have none, but no other session's X server may.
ours=$(env)
names=DISPLAY
for name in WAYLAND_DISPLAY XDG_CURRENT_DESKTOP XDG_SESSION_TYPE XCURSOR_SIZE XCURSOR_THEME \
	_JAVA_AWT_WM_NONREPARENTING; do
	[ -z "$(lookup $name "$ours")" ] || names="$names $name"
done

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

# The arguments are the words of [autostart]. Packages such as Debian's waybar enable a service of
# that name for every graphical session, which would start a second one.
masked=
wanted=$(systemctl --user show --property=Wants --value graphical-session.target 2>/dev/null)
for program; do
	case " $wanted " in *" $program.service "*) masked="$masked $program.service" ;; esac
done
[ -z "$masked" ] || systemctl --user --quiet --runtime mask $masked

was_graphical=
! systemctl --user --quiet is-active graphical-session.target 2>/dev/null || was_graphical=yes

publish "$ours"
[ -z "$systemd" ] || systemctl --user --no-block start scrim-session.target
echo >&0

read -r _

now=$ours
[ -z "$systemd" ] || now=$(manager_environment) || exit
is_still_ours() { [ "$(lookup $1 "$now")" = "$(lookup $1 "$ours")" ]; }

# A session from before gets its variables back, if it is still there.
other=$(lookup WAYLAND_DISPLAY "$before")
if [ -n "$other" ] && { [ "$other" = "$WAYLAND_DISPLAY" ] || [ ! -S "$XDG_RUNTIME_DIR/$other" ]; }; then
	before=
fi

# One that began since keeps its own, and loses only the addresses that led to us.
later=
is_still_ours WAYLAND_DISPLAY && is_still_ours XDG_CURRENT_DESKTOP || later=yes
lent=$names names=
for name in $lent; do
	case $later$name in yes*DISPLAY | [!y]*) ! is_still_ours $name || names="$names $name" ;; esac
done
[ -z "$names" ] || publish "$before"

[ -n "$systemd" ] || exit
if [ -n "$later" ] && is_still_ours XDG_CURRENT_DESKTOP; then
	exit # to another Scrim, which needs the target and the masks
fi
# The graphical target would not stop by itself while a service that names it as a requisite keeps
# restarting.
targets=scrim-session.target
[ -n "$later$was_graphical" ] || targets="$targets graphical-session.target"
systemctl --user stop $targets 2>/dev/null
[ -z "$masked" ] || systemctl --user --quiet --runtime unmask $masked
