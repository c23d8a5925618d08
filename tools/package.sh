#!/usr/bin/env bash
# package.sh OUT: builds a clone of this tree both ways. OUT gets the Debian package, and in
# meson.tar what meson installs with no Xwayland, logind or tests.
# package.sh --unpacked OUT: OUT gets only the files of the package, if the sources have changed.
set -euo pipefail
top=$(dirname "$(dirname "$(readlink -f "$0")")")
out=${!#}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# shellcheck source=tools/logged.sh
. "$(dirname "$0")/logged.sh"

# A repository of its own holds uncommitted changes too, and nothing that git ignores.
git init -q --bare -b main "$work/origin"
git --git-dir "$work/origin" -C "$top" --work-tree . add -A
git --git-dir "$work/origin" -C "$top" --work-tree . \
	-c user.name=scrim -c user.email=scrim@localhost -c commit.gpgsign=false commit -qm 'The tree'
git clone -q "file://$work/origin" "$work/scrim"
cd "$work/scrim"
sources=$(git ls-tree HEAD | grep -v 'README.md\|tests\|tools' | cksum)
if [ "$1" = --unpacked ] && [ "$(cat "$out/sources" 2>/dev/null)" = "$sources" ]; then
	exit
fi
rm -rf "$out"
mkdir -p "$out"

echo "==> Building the package" >&2
if [ "$1" = --unpacked ]; then
	DEB_BUILD_OPTIONS="nocheck noautodbgsym" logged dpkg-buildpackage -b -us -uc --ignore-builtin-builddeps
	dpkg-deb -x ../scrim_*.deb "$out"
	echo "$sources" >"$out/sources"
	exit
fi
logged dpkg-buildpackage -b -us -uc --ignore-builtin-builddeps
logged lintian --allow-root --fail-on error ../*.changes
cp ../scrim_*.deb "$out"

echo "==> Building with meson" >&2
logged meson setup build -Dxwayland=disabled -Dlogind=disabled -Dtests=disabled -Doptimization=0
logged meson install -C build --destdir "$work/staged"
tar -cf "$out/meson.tar" -C "$work/staged" usr
