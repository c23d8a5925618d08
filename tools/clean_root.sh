# shellcheck shell=bash
# Tries what package.sh has built in a new Debian 13 root, which has nothing of the checkout but
# demo.sh and no package that Scrim's does not depend on. It uses environment.sh.

# play_installed PREFIX
play_installed() {
	say "Playing the scenes from $1"
	# shellcheck disable=SC2016 # for the inner shell
	administer_root env -i PATH="$1/bin:/usr/bin" bash -c \
		'[ "$(command -v scrim)" = "$0/bin/scrim" ] && /tmp/demo.sh "$0/share/scrim/scenes" /tmp/out' \
		"$1" >/dev/null 2>"$root/tmp/errors" || echo "the scenes failed" >>"$root/tmp/errors"
	[ ! -s "$root/tmp/errors" ] || die "$(cat "$root/tmp/errors")"
}

# try_in_clean_root FOLDER
try_in_clean_root() (
	root=${cache:?}/clean
	trap 'rm -rf "$root"' EXIT
	rm -rf "$root"
	make_root
	cp "$1"/scrim_*.deb "$root/tmp/scrim.deb"
	cp "${top:?}/tools/demo.sh" "$root/tmp"
	apt_install administer_root /tmp/scrim.deb
	play_installed /usr
	step "Removing the package" administer_root dpkg --purge scrim
	tar -xf "$1/meson.tar" --no-same-owner -C "$root"
	play_installed /usr/local
)
