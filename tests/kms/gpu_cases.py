"""Mesa's virgl: a render node, GBM and clients that draw with a GPU."""

import ctypes
import os
import signal
import struct

from kms.checks import case, difference, monitor_is_right, same, until
from kms.clients import IMPLICIT, wrap_dmabuf

CONFIG = """
[output Virtual-1]
mode = 1280x800
[session]
xwayland = on
[rule terminal]
app-id = foot
blur-radius = 40
corner-radius = 24
"""
WALLPAPER = """
layer wallpaper 0x0 layer=background color=#0000c0
fill wallpaper 640,0,16384x16384 #c00000
frame
"""


def start(guest):
    return guest.start("auto", CONFIG)


def crop(picture, box):
    x, y, width, height = box
    return picture.crop((x, y, x + width, y + height))


def centre_of(picture, channel):
    """Of the pixels that are mostly of that channel's colour, or None if there are few."""
    small = picture.resize((64, 64), 0)
    places = [
        divmod(index, 64)[::-1]
        for index, pixel in enumerate(small.getdata())
        if pixel[channel] > 80 and 2 * pixel[channel] > sum(pixel) + 40
    ]
    return [sum(axis) / len(places) for axis in zip(*places)] if len(places) > 10 else None


def primaries_on_the_monitor(guest, program):
    """Stops a program that animates, and finds where its red, green and blue are."""
    scrim = guest.session

    def look():
        program.send_signal(signal.SIGCONT)
        frames = scrim.stats()["frames"]
        scrim.wait(lambda: scrim.stats()["frames"] > frames + 3)
        program.send_signal(signal.SIGSTOP)
        (window,) = scrim.ctl("windows")["windows"]
        picture = crop(monitor_is_right(guest), window["box"])
        centres = [centre_of(picture, channel) for channel in range(3)]
        return all(centres) and centres

    scrim.wait(lambda: scrim.ctl("windows")["windows"])
    return until(look)


def buffer_of_top_surface(scrim):
    layers = scrim.ctl("report")["outputs"][0]["layers"]
    return [layer for layer in layers if layer["kind"] == "surface"][-1]["buffer"]


@case("virgl")
def an_egl_client_is_right_on_the_monitor(guest):
    scrim = start(guest)
    red, green, blue = primaries_on_the_monitor(guest, scrim.spawn("weston-simple-egl"))
    assert blue[1] < min(red[1], green[1]), "the triangle's blue corner points up"
    assert "shm" not in buffer_of_top_surface(scrim)


@case("virgl")
def an_x11_gl_client_is_right_on_the_monitor(guest):
    scrim = start(guest)
    red, green, blue = primaries_on_the_monitor(guest, scrim.spawn("glxgears"))
    assert blue[1] < red[1] and red[0] < green[0], "the blue gear is on top, the green on the right"
    assert "shm" not in buffer_of_top_surface(scrim)


@case("virgl")
def a_blurred_rounded_terminal_is_right_on_the_monitor(guest):
    scrim = start(guest)
    scrim.client(WALLPAPER)
    scrim.spawn("foot", "-o", "colors.alpha=0.5", "-o", "colors.background=000000", "cat")
    x, y, width, height = scrim.wait(lambda: scrim.window("foot"))["box"]
    photograph = monitor_is_right(guest)
    assert ("foot", "blur") in scrim.decisions()
    same([photograph.getpixel((at, 5)) for at in (639, 640)], [(0, 0, 0xC0), (0xC0, 0, 0)])
    ramp = [photograph.getpixel((at, y + height // 2))[0] for at in range(540, 741, 10)]
    assert ramp == sorted(ramp) and len(set(ramp)) > 6, ramp
    assert ramp[0] <= 1 and abs(ramp[10] - 0x30) <= 3 and abs(ramp[-1] - 0x60) <= 2, ramp
    same(photograph.getpixel((x, y + height - 1)), (0, 0, 0xC0))


@case("virgl")
def a_fullscreen_dmabuf_is_scanned_out(guest):
    scrim = start(guest)
    program = scrim.spawn("weston-simple-egl", "-f", "-o")
    scrim.wait(lambda: [w for w in scrim.ctl("windows")["windows"] if w["state"] == "fullscreen"])
    primaries_on_the_monitor(guest, program)
    before = scrim.stats()
    red, green, blue = primaries_on_the_monitor(guest, program)
    assert blue[1] < min(red[1], green[1])
    same([decision for _, decision in scrim.decisions()], ["device"])
    same(scrim.stats()["client_pixels"], before["client_pixels"])


@case("virgl")
def mesas_software_driver_on_a_render_node_is_not_taken_for_a_gpu(guest):
    scrim = guest.start("auto", MESA_LOADER_DRIVER_OVERRIDE="kms_swrast")
    same(scrim.ctl("stats")["renderer"], "pixman")
    guest.stop()


class Gbm:
    """Each has a context of its own, which knows nothing of what another has put in a buffer."""

    def __init__(self):
        self.library = ctypes.CDLL("libgbm.so.1")
        self.device = self.call("create_device", os.open("/dev/dri/renderD128", os.O_RDWR))

    def call(self, name, *arguments):
        function = getattr(self.library, "gbm_" + name)
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def create(self, format, width, height):
        """The descriptor and stride of a buffer to render into."""
        bo = self.call("bo_create", self.device, width, height, format, 4)
        return self.library.gbm_bo_get_fd(bo), self.library.gbm_bo_get_stride(bo)

    def read(self, fd, format, width, height, stride):
        from PIL import Image

        description = struct.pack("i4I", fd, width, height, stride, format)
        bo = self.call("bo_import", self.device, 0x5503, description, 0)  # GBM_BO_IMPORT_FD
        stride, cookie = ctypes.c_uint32(), ctypes.c_void_p()
        results = ctypes.byref(stride), ctypes.byref(cookie)
        address = self.call("bo_map", bo, 0, 0, width, height, 1, *results)
        pixels = ctypes.string_at(address, stride.value * height)
        return Image.frombytes("RGB", (width, height), pixels, "raw", "BGRX", stride.value)


@case("virgl")
def a_capture_into_a_dmabuf_equals_the_monitor(guest):
    scrim = start(guest)
    scrim.client(WALLPAPER + "window a 400x300 at=100,50 pattern=1 radius=24\nframe")
    wire = scrim.wire()
    frame = wire["zwlr_screencopy_manager_v1"].capture_output(0, wire["wl_output"])
    format, width, height = frame.wait("linux_dmabuf")
    fd, stride = Gbm().create(format, width, height)
    frame.copy(wrap_dmabuf(wire, os.dup(fd), width, height, stride, IMPLICIT, format))
    frame.wait("ready")
    same(frame.wait("flags"), (0,))
    photograph = monitor_is_right(guest)
    same(difference(Gbm().read(fd, format, width, height, stride), photograph), 0)


@case("virgl")
def a_gpu_reset_is_noticed_and_the_picture_comes_back(guest):
    scrim = start(guest)
    client = scrim.client("layer paint 0x0 color=#0000c0\nframe")
    guest.fault.write_text("reset 1")
    client.run("set paint color=#00c000\nframe")
    until(lambda: "The GPU was reset" in scrim.log.read_text())
    client.run("set paint color=#c00000\nframe 2")
    same(monitor_is_right(guest).getpixel((9, 9)), (0xC0, 0, 0))
    guest.stop()
