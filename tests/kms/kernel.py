"""What the guest's kernel shows, from debugfs and libdrm."""

import contextlib
import ctypes
import fcntl
import functools
import mmap
import os
import re
import select
import signal
import struct
import subprocess
from pathlib import Path
from typing import NamedTuple

from harness.control import PATIENCE

BARE_VT = 9


def load_module(driver):
    """One of the kernel's by name, or one of tools/guests.sh's by its file and options."""
    script = 'case $1 in *.ko) ;; *) exec modprobe "$1" ;; esac; cd /opt/modules; '
    script += (
        'for need in $(modinfo -F depends "./$1" | tr , " "); do modprobe $need; done; insmod "$@"'
    )
    subprocess.run(["sh", "-ec", script, "sh", *driver.split()], check=True)


def debug_folder():
    """Of the card that came last."""
    folders = Path("/sys/kernel/debug/dri").glob("[0-9]")
    return max(folder for folder in folders if (folder / "state").exists())  # vgem has none


def is_on_vkms(output):
    names = [name for _, name, _ in objects("connector")]
    return output in names and (debug_folder() / "name").read_text().startswith("vkms")


@contextlib.contextmanager
def open_card():
    """It is the DRM master if nobody else is."""
    fd = os.open(f"/dev/dri/card{debug_folder().name}", os.O_RDWR | os.O_CLOEXEC)
    try:
        yield fd
    finally:
        os.close(fd)


def drop_master(fd):
    fcntl.ioctl(fd, 0x641F)


def ioctl(fd, number, layout, *values):
    """Reads and writes a struct, with the given layout."""
    data = bytearray(struct.pack(layout, *values))
    fcntl.ioctl(fd, 0xC0006400 | len(data) << 16 | number, data)
    return struct.unpack(layout, data)


def objects(kind):
    """The id, name and text of each plane, crtc or connector."""
    text = (debug_folder() / "state").read_text()
    return re.findall(rf"^{kind}\[(\d+)\]: (\S+)\n((?:\t.*\n)*)", text, re.MULTILINE)


def properties(fd, object):
    """The id and value of each, by name."""
    ids, values = (ctypes.c_uint32 * 64)(), (ctypes.c_uint64 * 64)()
    request = (ctypes.addressof(ids), ctypes.addressof(values), 64, int(object), 0, 0)
    count = ioctl(fd, 0xB9, "2Q4I", *request)[2]  # OBJ_GETPROPERTIES
    names = [ioctl(fd, 0xAA, "2Q2I32s2I", 0, 0, id, 0, b"", 0, 0)[4] for id in ids[:count]]
    return {name.rstrip(b"\0").decode(): pair for name, pair in zip(names, zip(ids, values))}


def set_property(fd, object, name, value):
    ioctl(fd, 0xBA, "Q4I", value, properties(fd, object)[name][0], int(object), 0, 0)


def set_connector_property(output, name, value):
    (id,) = [id for id, each, _ in objects("connector") if each == output]
    with open_card() as fd:
        set_property(fd, id, name, value)


@functools.cache
def plane_kinds():
    """By id. Ask before a compositor runs: closing the card can bring the console back."""
    kinds = ("overlay", "primary", "cursor")
    with open_card() as fd:
        return {int(id): kinds[properties(fd, id)["type"][1]] for id, _, _ in objects("plane")}


class Plane(NamedTuple):
    kind: str
    box: list
    imported: bool  # the buffer is a client's
    id: int
    crtc: str
    framebuffer: int
    source: tuple  # x, y


def planes(output=None):
    """Those that are lit, in the order of their ids, which is the one that vkms blends them in."""
    lit = []
    for id, _, text in objects("plane"):
        crtc = field(text, "crtc")
        if crtc != "(null)" and (not output or crtc == connector(output, "crtc")):
            width, height, x, y = re.search(r"crtc-pos=(\d+)x(\d+)(.\d+)(.\d+)", text).groups()
            source = re.search(r"src-pos=\S+?\+(\d+)\.\d+\+(\d+)", text).groups()
            box = [int(x), int(y), int(width), int(height)]
            lit.append(
                Plane(
                    *(plane_kinds()[int(id)], box, "imported=yes" in text, int(id), crtc),
                    *(int(field(text, "fb")), tuple(map(int, source))),
                )
            )
    return lit


def lit_planes(output=None):
    """The kind and box of each, and whether its buffer is a client's."""
    return sorted(plane[:3] for plane in planes(output))


def lit_overlays(output=None):
    return [plane for plane in planes(output) if plane.kind == "overlay"]


def field(text, name):
    return re.search(rf"^\t{name}=(.*)", text, re.MULTILINE)[1]


def connector(output, name):
    return next(field(text, name) for _, each, text in objects("connector") if each == output)


def mode(output):
    """All its timings, or None while it is off."""
    for _, name, text in objects("crtc"):
        if name == connector(output, "crtc") and field(text, "active") == "1":
            return re.search(r"mode: (.*)", text)[1]


def framebuffers_of(program):
    return (debug_folder() / "framebuffer").read_text().count(f"allocated by = {program}\n")


def read_framebuffer(fd, id):
    """As premultiplied RGBA."""
    from PIL import Image

    info = ioctl(fd, 0xCE, "5I4I4I4I4Q", id, *[0] * 20)  # GETFB2
    width, height, format, handle, stride = info[1], info[2], info[3], info[5], info[9]
    dmabuf = ioctl(fd, 0x2D, "2Ii", handle, os.O_CLOEXEC, 0)[2]  # PRIME_HANDLE_TO_FD
    with mmap.mmap(dmabuf, stride * height, prot=mmap.PROT_READ) as memory:
        picture = Image.frombytes("RGBA", (width, height), memory[:], "raw", "BGRA", stride)
    os.close(dmabuf)
    if format.to_bytes(4, "little") != b"AR24":
        picture.putalpha(255)
    return picture


def blend_planes(output):
    """The picture that vkms makes of the buffers on its planes."""
    from PIL import Image, ImageChops

    lit = planes(output)
    screen = Image.new("RGB", next(plane.box[2:] for plane in lit if plane.kind == "primary"))
    with open_card() as fd:
        for plane in lit:
            (x, y, width, height), (left, top) = plane.box, plane.source
            layer = read_framebuffer(fd, plane.framebuffer)
            layer = layer.crop((left, top, left + width, top + height))
            beneath = screen.crop((x, y, x + width, y + height))
            beneath.paste((0, 0, 0), mask=layer.getchannel("A"))
            screen.paste(ImageChops.add(beneath, layer.convert("RGB")), (x, y))
    return screen


class Checksums:
    """vkms' CRC of each frame that it blends from its planes."""

    def __init__(self, output="Virtual-1"):
        self.folder = debug_folder() / connector(output, "crtc") / "crc"

    def __enter__(self):
        (self.folder / "control").write_text("auto")
        self.fd = os.open(self.folder / "data", os.O_RDONLY | os.O_NONBLOCK)
        return self

    def __exit__(self, *exception):
        os.close(self.fd)

    def take(self):
        """Those that have come since the last call. The kernel keeps 128."""
        values = []
        while select.select([self.fd], [], [], 0)[0]:
            values.append(os.read(self.fd, 64).split()[1].decode())
        return values

    def batch(self):
        assert select.select([self.fd], [], [], PATIENCE)[0], "vkms gives no CRC"
        return self.take()

    def read(self):
        """All since the last call, up to one of a frame whose blending began after this call.

        vkms blends in a worker, which reports a batch of frames each time that it finishes.
        """
        return [value for _ in range(4) for value in self.batch()]

    def now(self):
        return self.read()[-1]


def console_ioctl(path, request, value):
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
    fcntl.ioctl(fd, request, value)
    os.close(fd)


def vt_activate(number):
    console_ioctl("/dev/tty0", 0x5606, number)  # VT_ACTIVATE
    while number != BARE_VT and Path("/sys/class/tty/tty0/active").read_text() == f"tty{BARE_VT}\n":
        with contextlib.suppress(OSError):  # until the kernel has asked
            console_ioctl(f"/dev/tty{BARE_VT}", 0x5605, 1)  # VT_RELDISP
    vt_wait(number)


def vt_wait(number):
    console_ioctl("/dev/tty0", 0x5607, number)  # VT_WAITACTIVE


@functools.cache
def vt_without_console():
    """On this VT nothing touches the display, as in a session that knows no overlays."""
    fd = os.open(f"/dev/tty{BARE_VT}", os.O_RDWR | os.O_NOCTTY)
    fcntl.ioctl(fd, 0x4B3A, 1)  # KDSETMODE, KD_GRAPHICS
    # The kernel leaves such a VT only if a process lets it.
    fcntl.ioctl(fd, 0x5602, struct.pack("2b3h", 1, 0, signal.SIGWINCH, signal.SIGWINCH, 0))
    return BARE_VT


VKMS_CONFIG = Path("/sys/kernel/config/vkms/card")


def make_vkms(monitors, overlays):
    """A card of the newer vkms, on which any CRTC can use any overlay and light any connector."""

    def make(path, links=None, **values):
        (VKMS_CONFIG / path).mkdir()
        for name, value in values.items():
            (VKMS_CONFIG / path / name).write_text(str(value))
        for folder, targets in (links or {}).items():
            for target in targets:
                link = VKMS_CONFIG / path / folder / Path(target).name
                link.symlink_to(VKMS_CONFIG / target)

    subprocess.run(["mount", "-t", "configfs", "none", VKMS_CONFIG.parents[1]], check=True)
    VKMS_CONFIG.mkdir()
    crtcs = [f"crtcs/{i}" for i in range(monitors)]
    for i, crtc in enumerate(crtcs):
        make(crtc)
        make(f"planes/primary{i}", {"possible_crtcs": [crtc]}, type=1)
    for i in range(overlays):
        make(f"planes/overlay{i}", {"possible_crtcs": crtcs}, type=0)
    for i, crtc in enumerate(crtcs):
        make(f"planes/cursor{i}", {"possible_crtcs": [crtc]}, type=2)
        make(f"encoders/{i}", {"possible_crtcs": crtcs})
        make(f"connectors/Virtual-{i + 1}", {"possible_encoders": [f"encoders/{i}"]})
    (VKMS_CONFIG / "enabled").write_text("1")


def plug_monitor(plugged, output="Virtual-1"):
    if VKMS_CONFIG.exists():
        (VKMS_CONFIG / "connectors" / output / "status").write_text("1" if plugged else "2")
    else:
        status = Path(f"/sys/class/drm/card0-{output}/status")
        status.write_text("on" if plugged else "off")
        (status.parent.resolve().parent / "uevent").write_text("change")
    subprocess.run(["udevadm", "settle"], check=True)
