"""What a newcomer gets on each driver, with no flag and no config."""

import subprocess
from pathlib import Path

from harness.session import clean_environment
from kms import kernel
from kms.checks import case, errors, monitor_is_right, same, until
from kms.devices import KEY_E, KEY_ENTER, KEY_LEFTMETA, KEY_LEFTSHIFT


def mode_under_labwc():
    home = Path("/run/labwc")
    home.mkdir(exist_ok=True)
    environment = clean_environment(home) | {"WLR_XWAYLAND": "/bin/true"}
    with subprocess.Popen(
        ["labwc", "-s", "sh -c 'wlr-randr >/dev/null; echo'"],
        env=environment,
        stdout=subprocess.PIPE,
    ) as labwc:
        labwc.stdout.readline()
        same(kernel.framebuffers_of("labwc") > 0, True)
        mode = kernel.mode("Virtual-1")
        labwc.terminate()
    return mode


def open_foot(guest):
    """By the default key, and checks that the monitor shows it."""
    scrim = guest.session
    guest.keyboard.tap(KEY_LEFTMETA, KEY_ENTER)
    window = scrim.wait(lambda: scrim.window("foot"))
    x, y, width, height = window["box"]
    photograph = monitor_is_right(guest, window["output"], tolerance=1)
    same(photograph.getpixel((x + width // 2, y + height // 2)), (0x24, 0x24, 0x24))
    return window


@case("vkms", "zpos", "bochs", "virtio", "virgl")
def with_no_config_it_takes_labwcs_mode_and_the_keys_open_foot_and_quit(guest):
    guest.stop()
    until(lambda: kernel.mode("Virtual-1"), "the console's picture")
    scrim = guest.start_plainly()
    same(open_foot(guest)["output"], "Virtual-1")
    mode = kernel.mode("Virtual-1")
    stats = scrim.ctl("stats")
    same(
        (stats["renderer"], stats["gpu"]), ("gles2", True) if guest.kind.gpu else ("pixman", False)
    )
    guest.keyboard.tap(KEY_LEFTMETA, KEY_LEFTSHIFT, KEY_E)
    same(scrim.process.wait(), 0)
    same(errors(scrim), [])
    guest.stop()
    same(mode, mode_under_labwc())


@case("zpos")
def the_colour_depth_is_set_though_the_console_had_the_same_mode(guest):
    guest.stop()
    console = until(lambda: kernel.mode("Virtual-1"))
    kernel.set_connector_property("Virtual-1", "max bpc", 16)
    same(kernel.connector("Virtual-1", "max_requested_bpc"), "16")
    guest.start_plainly()
    same(
        (kernel.mode("Virtual-1"), kernel.connector("Virtual-1", "max_requested_bpc")),
        (console, "8"),
    )
