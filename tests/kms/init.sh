#!/busybox sh
# shellcheck shell=dash
# The guest's first program: it mounts the host's files, starts the devices and runs guest.py.
set -e
/busybox mkdir /bin /host
/busybox --install -s /bin
for module in /modules/*.ko; do
	insmod "$module"
done

share() {
	mkdir -p "$2"
	mount -t 9p -o ro,trans=virtio,version=9p2000.L,cache=loose,msize=512000 "$1" "$2"
}
share root /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t debugfs debugfs /host/sys/kernel/debug
mount -t devtmpfs devtmpfs /host/dev
mkdir /host/dev/shm /host/dev/pts
mount -t devpts devpts /host/dev/pts
mount -t tmpfs tmpfs /host/dev/shm
mount -t tmpfs tmpfs /host/run
mount -t tmpfs tmpfs /host/tmp
share checkout /host/run/checkout
share helpers /host/run/helpers
cp /vkms.ko /uleds.ko /host/run

# vkms raises no hotplug event of its own, so one that the tests ask for must pass for one.
mkdir -p /host/run/udev/rules.d
echo 'ACTION=="change", SUBSYSTEM=="drm", ENV{HOTPLUG}="1"' >/host/run/udev/rules.d/hotplug.rules

export PATH=/bin:/usr/bin:/usr/sbin
exec switch_root /host /bin/sh -ec '
	modprobe -a drm_shmem_helper evdev uinput
	insmod /run/vkms.ko enable_overlay=1
	insmod /run/uleds.ko
	/usr/lib/systemd/systemd-udevd --daemon --resolve-names=never
	udevadm trigger --subsystem-match=drm --action=add
	seatd -l error &
	stty -F /dev/ttyS1 raw -echo
	cd /run/checkout/tests
	SCRIM_BUILD=/run/checkout/.build/release exec python3 -B -m kms.guest </dev/ttyS1 >/dev/ttyS1
'
