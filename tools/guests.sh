#!/usr/bin/env bash
# guests.sh stable|backports: makes what the test guests have beyond this system's own files, once,
# in $SCRIM_CACHE/guests. Each folder there is laid over a guest's root. Nothing is installed, as a
# login manager or another kernel would change the machine that runs the tests.
set -euo pipefail
guests=$SCRIM_CACHE/guests
mkdir -p "$guests"
exec 9>"$guests/lock"
flock 9
work=$(mktemp -d -p "$guests")
trap 'rm -rf "$work"' EXIT
layer=$work/layer
mkdir -p "$layer/opt/modules"

# shellcheck source=tools/logged.sh
. "$(dirname "$0")/logged.sh"

# use_suite SUITE: points private_apt at that suite of the mirror that this system uses.
use_suite() {
	local mirror
	# shellcheck disable=SC2016 # for apt
	mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: trixie' | sed -n 1p)
	mkdir -p "$work/lists/partial" "$work/archives/partial"
	echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:?} $1 main" >"$work/sources.list"
	touch "$work/status"
	logged private_apt apt-get update --error-on=any
}

private_apt() {
	"$1" -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- \
		-o Dir::State::Lists="$work/lists" -o Dir::State::Status="$work/status" -o Dir::Cache="$work" \
		-o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3 "${@:2}"
}

# extract_archives FOLDER
extract_archives() {
	for archive in "$work"/archives/*.deb; do
		[ -e "$archive" ] || continue
		dpkg-deb -x "$archive" "$1"
		rm "$archive"
	done
}

# unpack FOLDER PACKAGE...
unpack() {
	(cd "$work/archives" && logged private_apt apt-get download "${@:2}")
	extract_archives "$1"
}

# dependency PACKAGE PREFIX: the rest of the name of the package that it depends on.
dependency() {
	private_apt apt-cache show --no-all-versions "$1" | sed -n "s/^Depends:.*$2\([^ ,]*\).*/\1/p"
}

# Debian's kernels lack vkms and uleds, so they are built from its source.
extract_drivers() {
	mkdir "$work/drivers"
	tar -xf "$1" -C "$work/drivers" --transform='s|.*/||' --exclude='*/tests/*' --wildcards \
		'*/drivers/gpu/drm/vkms/*.[ch]' '*/drivers/leds/uleds.c'
	printf 'obj-m := vkms.o uleds.o\nvkms-y := %s\n' \
		"$(cd "$work/drivers" && printf '%s ' vkms_*.c | sed 's/\.c /.o /g')" >"$work/drivers/Makefile"
}

# build_drivers NAME MAKE_ARGUMENT...
build_drivers() {
	logged make -j"$(nproc)" "${@:2}" M="$work/drivers" modules
	cp "$work/drivers/vkms.ko" "$layer/opt/modules/$1.ko"
	cp "$work/drivers/uleds.ko" "$layer/opt/modules"
}

# append FILE PATTERN CODE: adds CODE after the line of a driver that matches.
append() {
	grep -q "$2" "$work/drivers/$1"
	sed -i "/$2/a $3" "$work/drivers/$1"
}

make_stable() {
	extract_drivers /usr/src/linux-source-6.12.tar.xz
	build_drivers vkms -C "/usr/lib/modules/$1/build"
	# vkms blends its planes in the order of their index. This one says so. It also has a colour depth,
	# timelines, and with underlay=1 an overlay beneath the primary plane.
	append vkms_plane.c drm_plane_helper_add \
		'drm_plane_create_zpos_immutable_property(\&plane->base, plane->base.index);'
	append vkms_output.c drm_connector_helper_add \
		'connector->funcs->reset(connector); drm_connector_attach_max_bpc_property(connector, 8, 16);'
	append vkms_output.c 'include "vkms_drv.h"' 'static bool underlay; module_param(underlay, bool, 0);'
	append vkms_output.c 'unsigned int n;' \
		'if (underlay) vkms_plane_init(vkmsdev, DRM_PLANE_TYPE_OVERLAY, index);'
	sed -i 's/DRIVER_GEM,/DRIVER_GEM | DRIVER_SYNCOBJ | DRIVER_SYNCOBJ_TIMELINE,/' "$work/drivers/vkms_drv.c"
	# As a second card it must let llvmpipe map the first card's buffers.
	append vkms_drv.c 'define DRIVER_NAME' \
		'static int map_any(struct drm_file *file, struct drm_device *dev, u32 handle, u64 *offset) { \
			struct drm_gem_object *object = drm_gem_object_lookup(file, handle); \
			if (!object) return -ENOENT; \
			*offset = drm_vma_node_offset_addr(\&object->vma_node); \
			drm_gem_object_put(object); \
			return 0; }'
	append vkms_drv.c DRM_GEM_SHMEM_DRIVER_OPS '.dumb_map_offset = map_any,'
	build_drivers vkms-zpos -C "/usr/lib/modules/$1/build"
	use_suite trixie
	unpack "$layer" greetd
	# With all that they need and this system lacks.
	logged private_apt apt-get -o Dir::State::Status=/var/lib/dpkg/status -o Debug::NoLocking=1 \
		install -y --download-only --no-install-recommends pipewire wireplumber xdg-desktop-portal \
		xdg-desktop-portal-wlr gstreamer1.0-pipewire gstreamer1.0-tools
	mkdir "$layer/opt/portal"
	extract_archives "$layer/opt/portal"
}

make_backports() {
	use_suite trixie-backports
	local version headers=$work/kernel/usr/src/linux-headers
	version=$(dependency linux-headers-amd64 linux-headers-)
	unpack "$work/kernel" "linux-headers-$version" "linux-headers-${version%-amd64}-common" \
		"linux-kbuild-${version%-amd64}" "linux-source-$(cut -d. -f1,2 <<<"$version")"
	unpack "$layer" "linux-base-$version" "linux-binary-$version" "linux-modules-$version" uwsm
	unpack "$layer/opt/mesa" mesa-libgallium libegl-mesa0 libgbm1
	logged /usr/sbin/depmod -b "$layer/usr" "$version"
	extract_drivers "$work"/kernel/usr/src/linux-source-*.tar.xz
	# Debian 13's libdrm does not know the faux bus, so the card goes back on the platform bus.
	sed -i -e 's|linux/device/faux.h|linux/platform_device.h|' \
		-e 's/faux_device_create(\(\w*\), NULL, NULL)/platform_device_register_simple(\1, -1, NULL, 0)/' \
		-e 's/faux_device_destroy/platform_device_unregister/' \
		-e 's/struct faux_device/struct platform_device/' "$work"/drivers/vkms_drv.[ch]
	build_drivers vkms -C "$headers-${version%-amd64}-common" KBUILD_OUTPUT="$headers-$version"
}

# A folder is made anew when the stable kernel or this script changes.
kernel=$(dpkg-query -Wf '${Depends}' linux-headers-amd64 | sed 's/.*linux-headers-\([^ ,]*\).*/\1/')
stamp="$kernel $(cksum <"$0")"
if [ "$(cat "$guests/$1/opt/stamp" 2>/dev/null)" != "$stamp" ]; then
	echo "==> Preparing the $1 guests" >&2
	"make_$1" "$kernel"
	echo "$stamp" >"$layer/opt/stamp"
	rm -rf "${guests:?}/$1"
	mv "$layer" "$guests/$1"
fi
