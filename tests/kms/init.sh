#!/busybox sh
# shellcheck shell=dash
# The guest's first program: it mounts the host's files, starts the devices and runs guest.py. The
# kernel's command line sets `guest` to the kind of machine.
set -e
/busybox mkdir /bin /scratch /host
/busybox --install -s /bin
for module in /modules/*.ko; do
	insmod "$module"
done

# share TAG FOLDER [OPTIONS]
share() {
	mkdir -p "$2"
	mount -t 9p -o "trans=virtio,version=9p2000.L,msize=512000,${3:-ro,cache=loose}" "$1" "$2"
}
lower=
while read -r layer; do
	share "$layer" "/layers/$layer"
	lower=$lower${lower:+:}/layers/$layer
done </layer-tags
mount -t tmpfs tmpfs /scratch
mkdir /scratch/upper /scratch/work
mount -t overlay -o "lowerdir=$lower,upperdir=/scratch/upper,workdir=/scratch/work" overlay /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t debugfs debugfs /host/sys/kernel/debug
mount -t devtmpfs devtmpfs /host/dev
mkdir /host/dev/shm /host/dev/pts
mount -t devpts -o gid=5,mode=620 devpts /host/dev/pts
mount -t tmpfs tmpfs /host/dev/shm
mount -t tmpfs -o mode=755 tmpfs /host/run
mount -t tmpfs tmpfs /host/tmp
mkdir -m 1777 /host/tmp/.X11-unix
share checkout /host/run/checkout
share exchange /host/run/exchange rw

# Before configfs, vkms raises no hotplug event of its own, so one that a test asks for must pass.
mkdir -p /host/run/udev/rules.d
echo 'ACTION=="change", SUBSYSTEM=="drm", ENV{HOTPLUG}="1"' >/host/run/udev/rules.d/hotplug.rules

cat >/host/run/guest <<END
stty -F /dev/ttyS1 raw -echo
cd /run/checkout/tests
SCRIM_BUILD=/run/checkout/.build/release exec python3 -B -m kms.guest ${guest:?} </dev/ttyS1 >/dev/ttyS1
END

export PATH=/bin:/usr/bin:/usr/sbin
if [ -z "${systemd:-}" ]; then
	exec switch_root /host /bin/sh -ec '
		/usr/lib/systemd/systemd-udevd --daemon --resolve-names=never
		seatd -l error &
		. /run/guest
	'
fi

# None of the host's own services run.
rm -rf /host/etc/systemd/system /host/etc/machine-id
mkdir -p /host/etc/systemd/system/multi-user.target.wants
touch /host/etc/machine-id
for unit in ldconfig systemd-hwdb-update systemd-journal-catalog-update systemd-sysusers \
	systemd-tmpfiles-setup serial-getty@ttyS0; do
	ln -s /dev/null "/host/etc/systemd/system/$unit.service"
done
printf '[Service]\nExecStart=/bin/sh /run/guest\nStandardError=tty\nTTYPath=/dev/ttyS0\n' \
	>/host/etc/systemd/system/guest.service
ln -s ../guest.service /host/etc/systemd/system/multi-user.target.wants
exec switch_root /host /usr/lib/systemd/systemd
