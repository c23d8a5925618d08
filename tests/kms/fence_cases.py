"""Fences that the test holds: in a dmabuf through vgem, and on a timeline."""

import contextlib
import ctypes
import os
import subprocess
from pathlib import Path

from harness.wire import ProtocolError
from kms import kernel
from kms.checks import WITH_ASAN, case, monitor_is_right, same, screenshot, shown, until
from kms.clients import IMPLICIT, LINEAR, udmabuf, wrap_dmabuf
from kms.gpu_cases import Gbm
from kms.gpu_cases import start as start_on_gpu

RED, GREEN = 0xFFFF0000, 0xFF00FF00
SQUARE = "[rule square]\ncorner-radius = 0\n"


def eventfds(scrim):
    return sum("eventfd" in name for name, _ in scrim.open_files())


def attach(surface, fd, modifier=LINEAR, stride=512):
    surface.attach(wrap_dmabuf(surface.wire, fd, 128, 128, stride, modifier), 0, 0)
    surface.damage(0, 0, 128, 128)


def centre(guest):
    return "%02x%02x%02x" % guest.photograph().getpixel((320, 240))


def others_go_on(scrim, other):
    before = scrim.stats()["frames"]
    shown(other, "other", "frame 10")
    assert scrim.stats()["frames"] > before + 10


class Vgem:
    """The kernel signals such a fence by itself after ten seconds."""

    def __init__(self):
        subprocess.run(["modprobe", "vgem"], check=True)
        (node,) = Path("/sys/devices/platform/vgem/drm").glob("render*")
        self.fd = os.open(f"/dev/dri/{node.name}", os.O_RDWR)

    def hold(self, dmabuf):
        handle = kernel.ioctl(self.fd, 0x2E, "2Ii", 0, 0, dmabuf)[0]  # PRIME_FD_TO_HANDLE
        return kernel.ioctl(self.fd, 0x41, "4I", handle, 1, 0, 0)[2]  # FENCE_ATTACH, for writing

    def signal(self, fence):
        """False if it was too late."""
        with contextlib.suppress(TimeoutError):
            return kernel.ioctl(self.fd, 0x42, "2I", fence, 0)
        return False

    def close(self):
        os.close(self.fd)


@case("zpos")
def a_dmabuf_shows_only_once_its_fence_signals(guest):
    scrim = guest.start()
    with guest.config(SQUARE), contextlib.closing(Vgem()) as vgem:
        other = scrim.client("layer other 30x30 at=0,0 animate=on\nframe")
        held = set()
        surface = scrim.wire().window("slow", 128, 128, RED)

        def commit_held(argb):
            fence = vgem.hold(fd := udmabuf(argb))
            held.add((os.readlink(f"/proc/self/fd/{fd}"), os.fstat(fd).st_ino))
            attach(surface, fd)
            surface.commit()
            surface.wire.sync()
            return fence

        def attempt():
            surface.wire.show(surface, 128, 128, RED)
            fence = commit_held(GREEN)
            others_go_on(scrim, other)
            seen = centre(guest)
            return vgem.signal(fence) and seen

        same(until(attempt), "ff0000")
        until(lambda: centre(guest) == "00ff00")
        same(dict(scrim.decisions())["slow"], "device")
        commit_held(RED)
        assert held & set(scrim.open_files())
        guest.session.wires.pop().close()
        until(lambda: not held & set(scrim.open_files()), "the closing of its files")


class Timeline:
    def __init__(self, wire, device):
        self.drm, self.device = ctypes.CDLL("libdrm.so.2"), device
        self.handle, fd = ctypes.c_uint32(), ctypes.c_int()
        same(self.drm.drmSyncobjCreate(device, 0, ctypes.byref(self.handle)), 0)
        same(self.drm.drmSyncobjHandleToFD(device, self.handle, ctypes.byref(fd)), 0)
        self.proxy = wire["wp_linux_drm_syncobj_manager_v1"].import_timeline(fd.value)
        os.close(fd.value)

    def signal(self, value):
        point = ctypes.byref(ctypes.c_uint64(value))
        same(self.drm.drmSyncobjTimelineSignal(self.device, ctypes.byref(self.handle), point, 1), 0)

    def value(self):
        value = ctypes.c_uint64()
        self.drm.drmSyncobjQuery(self.device, ctypes.byref(self.handle), ctypes.byref(value), 1)
        return value.value


class SyncedWindow:
    def __init__(self, scrim, device):
        self.wire = scrim.wire()
        self.surface = self.wire.window("slow", 128, 128, 0xFF000000)
        self.synced = self.wire["wp_linux_drm_syncobj_manager_v1"].get_surface(self.surface)
        self.acquire, self.release = Timeline(self.wire, device), Timeline(self.wire, device)

    def commit(self, point, *buffer):
        attach(self.surface, *buffer)
        self.synced.set_acquire_point(self.acquire.proxy, 0, point)
        self.synced.set_release_point(self.release.proxy, 0, point)
        self.surface.commit()
        self.wire.sync()


@case("zpos")
def timelines_hold_a_commit_and_release_a_buffer_after_its_plane_under_asan(guest):
    scrim = guest.start(config=SQUARE, PATH=WITH_ASAN)
    other = scrim.client("layer other 30x30 at=0,0 animate=on\nframe 3")
    before = eventfds(scrim)
    with kernel.open_card() as card:
        window = SyncedWindow(scrim, card)
        window.acquire.signal(1)
        window.commit(1, udmabuf(RED))
        window.commit(2, udmabuf(GREEN))
        others_go_on(scrim, other)
        same((centre(guest), window.release.value()), ("ff0000", 0))
        (red,) = [plane.framebuffer for plane in kernel.planes() if plane.imported]
        window.acquire.signal(2)
        until(lambda: window.release.value() == 1)
        assert red not in [plane.framebuffer for plane in kernel.planes()]
        same(centre(guest), "00ff00")

        # The object may go while a commit waits, and so may the client.
        window.commit(3, udmabuf(RED))
        window.commit(4, udmabuf(GREEN))
        assert eventfds(scrim) > before
        window.synced.destroy()
        window.wire.sync()
        window.acquire.signal(3)
        until(lambda: centre(guest) == "ff0000")
        scrim.wires.pop().close()
        until(lambda: window.release.value() == 4 and eventfds(scrim) == before)

        for acquire, release, buffer, code in (
            (1, 2, 0, 3),
            (0, 2, 1, 4),
            (1, 0, 1, 5),
            (2, 2, 1, 6),
        ):
            window = SyncedWindow(scrim, card)
            if buffer:
                attach(window.surface, udmabuf(RED))
            if acquire:
                window.synced.set_acquire_point(window.acquire.proxy, 0, acquire)
            if release:
                window.synced.set_release_point(window.acquire.proxy, 0, release)
            try:
                window.surface.commit()
                window.wire.sync()
                raise AssertionError(f"no error {code}")
            except ProtocolError as error:
                same(error.args[:2], ("wp_linux_drm_syncobj_surface_v1", code))
    guest.stop()


@case("virgl")
def a_buffer_that_the_gpu_has_drawn_is_released_on_its_timeline(guest):
    scrim = start_on_gpu(guest)
    device = os.open("/dev/dri/renderD128", os.O_RDWR)
    window = SyncedWindow(scrim, device)
    for point in (1, 2, 3):
        fd, stride = Gbm().create(int.from_bytes(b"XR24", "little"), 128, 128)
        window.commit(point, fd, IMPLICIT, stride)
        screenshot(scrim)
        same(window.release.value(), max(point - 2, 0))
        window.acquire.signal(point)
        until(lambda: window.release.value() == point - 1)
        monitor_is_right(guest)
    os.close(device)
