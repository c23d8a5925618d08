# shellcheck shell=bash
# Provides Debian 13 with the packages of debian/control, for ./dev.
#
# On Debian 13 that is the host. Elsewhere it is a root folder in the user's
# cache, made by mmdebstrap and entered with bubblewrap.

cache=${SCRIM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/scrim}
root=$cache/trixie

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'dev: %s\n' "$*" >&2; exit 1; }

log=${top:?}/.build/setup.log

# logged TITLE COMMAND...: adds the command's output to the log.
logged() {
	mkdir -p "${log%/*}"
	echo "==> $1" >>"$log"
	"${@:2}" >>"$log" 2>&1
}

# step TITLE COMMAND...: the same with a line of progress. A failure shows the log's end and exits.
step() {
	say "$1"
	logged "$@" && return
	tail -n 30 "$log" >&2
	die "that step failed; all its output is in $log"
}

is_debian_13() { grep -qsx 'VERSION_CODENAME=trixie' /etc/os-release; }

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "there is no sudo; run this as root, then try again: $*"
	fi
}

# packages build|all: the names in Build-Depends, without or with the tools
# for tests and linters.
packages() {
	awk -v tier="$1" '
		/^Build-Depends:/ { inside = 1; next }
		/^[^ #]/ { inside = 0 }
		inside && /^ / && (tier == "all" || !/</) {
			sub(/,$/, "", $1); sub(/-compat$/, "", $1); print $1
		}' "${top:?}/debian/control"
}

# missing ROOT PACKAGE...: those that are not installed under ROOT.
missing() {
	local status=$1/var/lib/dpkg/status
	shift
	printf '%s\n' "$@" | awk '
		NR == FNR {
			if ($1 == "Package:") name = $2
			if ($1 == "Status:" && $4 == "installed") have[name]
			next
		}
		!($1 in have)' "$status" -
}

# apt_install RUNNER PACKAGE...
apt_install() {
	local runner=$1
	shift
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o Acquire::Retries=3)
	local what="$# packages and what they need"
	[ $# -gt 4 ] || what=$*
	"$runner" true # so that sudo asks, or fails, in plain sight
	say "Updating the package lists"
	logged update "$runner" "${apt[@]}" update || say "Some package lists could not be updated"
	step "Installing $what" "$runner" "${apt[@]}" install -y --no-install-recommends "$@"
}

install_host_tools() {
	local wanted=()
	command -v mmdebstrap >/dev/null || wanted+=(mmdebstrap debian-archive-keyring)
	command -v bwrap >/dev/null || wanted+=(bubblewrap)
	[ "$(id -u)" = 0 ] || command -v newuidmap >/dev/null || wanted+=(uidmap)
	[ ${#wanted[@]} -gt 0 ] || return 0
	command -v apt-get >/dev/null || die "install these, then try again: ${wanted[*]}"
	apt_install as_root "${wanted[@]}"
}

# Going through tar gives every file to the caller, who can then change and
# delete the root with no privilege.
bootstrap() {
	TMPDIR=/var/tmp mmdebstrap --variant=apt --include=fakeroot --format=tar trixie - |
		tar -x --no-same-owner --exclude='./dev/*' -C "$1"
}

make_root() {
	install_host_tools
	rm -rf "$root.new"
	mkdir -p "$root.new"
	step "Making a Debian 13 root in $root" bootstrap "$root.new"
	# Nothing boots this root: it starts no service and needs no initramfs.
	printf '#!/bin/sh\nexit 101\n' >"$root.new/usr/sbin/policy-rc.d"
	chmod +x "$root.new/usr/sbin/policy-rc.d"
	printf 'APT::Sandbox::User "root";\n' >"$root.new/etc/apt/apt.conf.d/99scrim"
	touch "$root.new/etc/hosts" "$root.new/etc/resolv.conf"
	mv "$root.new" "$root"
}

root_mounts() {
	mounts=(--bind "$root" / --dev-bind /dev /dev --bind /proc /proc --ro-bind /sys /sys
		--ro-bind-try /etc/resolv.conf /etc/resolv.conf --ro-bind-try /etc/hosts /etc/hosts
		--setenv PATH /usr/local/bin:/usr/bin:/usr/sbin --setenv LANG C.UTF-8
		--unsetenv LC_ALL --unsetenv LD_LIBRARY_PATH --unsetenv LIBRARY_PATH
		--die-with-parent)
}

# Runs a command as the root's administrator. An ordinary user has one user id
# in there, so fakeroot answers the packages' calls to chown.
administer_root() {
	local mounts
	root_mounts
	mounts+=(--chdir / --setenv INITRD No --unsetenv TMPDIR)
	if [ "$(id -u)" = 0 ]; then
		bwrap "${mounts[@]}" "$@"
	else
		bwrap --unshare-user --uid 0 --gid 0 "${mounts[@]}" \
			--setenv FAKEROOTDONTTRYCHOWN 1 fakeroot "$@"
	fi
}

# D-Bus, Xwayland and swaylock refuse a user who has no name.
name_user() {
	cut -d: -f3 "$root/etc/passwd" | grep -qx "$(id -u)" ||
		echo "user$(id -u):x:$(id -u):$(id -g)::$HOME:/bin/bash" >>"$root/etc/passwd"
}

# provide build|all: installs whatever is missing.
provide() {
	local wanted absent
	mapfile -t wanted < <(packages "$1")
	if is_debian_13; then
		mapfile -t absent < <(missing "" "${wanted[@]}")
		[ ${#absent[@]} = 0 ] || apt_install as_root "${absent[@]}"
		return
	fi
	mkdir -p "$cache"
	{
		flock 9
		[ -d "$root" ] || make_root
		name_user
		command -v bwrap >/dev/null || install_host_tools
		mapfile -t absent < <(missing "$root" "${wanted[@]}")
		if [ ${#absent[@]} -gt 0 ]; then
			logged configure administer_root dpkg --configure -a || true # after an interrupted install
			apt_install administer_root "${absent[@]}"
			administer_root apt-get clean
		fi
	} 9>"$cache/lock"
}

# Replaces this process with a command in Debian 13, which sees the user's
# files, devices and session.
enter() {
	if is_debian_13; then
		exec "$@"
	fi
	local mounts folder
	root_mounts
	for folder in /tmp /run "$HOME" "$cache" "${XDG_RUNTIME_DIR:-/run}" "$top"; do
		[ "$folder" = / ] || mounts+=(--bind-try "$folder" "$folder")
	done
	# In here another user's folder seems to be nobody's, and wlroots then starts no Xwayland.
	# Ours takes its place, with the host's X11 sockets in it.
	local x11=/tmp/.X11-unix socket
	if [ -d $x11 ] && [ ! -O $x11 ]; then
		mounts+=(--tmpfs "$x11")
		for socket in "$x11"/*; do
			mounts+=(--bind-try "$socket" "$socket")
		done
	fi
	case $PWD in
	/ | /usr* | /etc* | /var* | /dev* | /proc* | /sys*) ;;
	*) mounts+=(--bind "$PWD" "$PWD") ;;
	esac
	exec bwrap "${mounts[@]}" "$@"
}
