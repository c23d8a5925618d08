"""Overlays that overlap, on a vkms that says in which order it blends them."""

import re

from harness.paths import SCENES
from kms.checks import DMABUF, SCREEN, VIDEO, case, kernel_agrees, monitor_is_right
from kms.checks import picture_is_right, same, shown
from kms.kernel import planes

PLANE_TOLERANCE = 3


def play(guest, scene, count):
    """On the screen that the scene was written for. Its script checks its own table and pixels."""
    scrim = guest.start()
    script = (SCENES / f"{scene}.scrim").read_text().replace("animate=on", f"animate=on {DMABUF}")
    pixels = re.findall(r"^expect panel (\d+),(\d+) #(\w+) ?(\d?)$", script, re.MULTILINE)
    script = re.sub(r"^expect (panel|same-picture).*", "", script, flags=re.MULTILINE)
    config = "[output Virtual-1]\nmode = 1280x720\n[appearance]\nbackground = #232a36\n"
    with guest.config(config + f"[composition]\nmax-planes = {count}"):
        client = scrim.client(script.replace("frame 30", "frame 5"))
        shown(client, "status")
        table = scrim.output("layers")["layers"]
        kernel_agrees(scrim)
        same(
            [plane.box for plane in planes() if plane.imported],
            [layer["box"] for layer in table if layer["composition"] == "device"],
        )
        photograph = monitor_is_right(guest, tolerance=PLANE_TOLERANCE)
        assert len(pixels) >= 6
        for x, y, color, tolerance in pixels:
            seen = photograph.getpixel((int(x), int(y)))
            worst = max(abs(a - b) for a, b in zip(seen, bytes.fromhex(color)))
            assert worst <= int(tolerance or 0), (x, y, seen, color)
        stack = [plane.imported for plane in planes()]
        guest.end_clients()
    return stack


@case("zpos")
def the_plain_scene(guest):
    same(play(guest, "plain", 5), [True] * 5)


@case("zpos")
def the_scene_that_is_short_of_planes(guest):
    same(play(guest, "short-of-planes", 4), [True, True, False, True])


@case("zpos")
def the_rounded_window_scene(guest):
    same(play(guest, "rounded-window", 5), [True, True, False, True, True])


@case("zpos")
def the_rounded_wallpaper_scene(guest):
    same(play(guest, "rounded-wallpaper", 5), [False, True, True])


@case("zpos")
def the_blurring_window_scene(guest):
    same(play(guest, "blurring-window", 5), [False, True, True])


@case("zpos")
def rounded_video_sits_beneath_a_hole(guest):
    scrim = guest.start()
    client = scrim.client(
        f"""
        layer wallpaper 0x0 layer=background pattern=1 {DMABUF}
        window video 320x180 radius=24 content=video pattern=2 animate=on {DMABUF}
        frame 5
        expect layers wallpaper:device video:device
        expect answer layers /outputs/0/layers/1/hole true
        """
    )
    before = scrim.stats()
    shown(client, "video", "frame 10")
    for key in ("client_pixels", "validations_made", "failed_commits"):
        same(scrim.stats()[key], before[key])
    wallpaper, video, target = planes()
    same(
        (wallpaper[:3], video[:3]),
        (("primary", SCREEN, True), ("overlay", [160, 150, 320, 180], True)),
    )
    same(target[:3], ("overlay", [128, 128, 384, 256], False))
    monitor_is_right(guest, tolerance=PLANE_TOLERANCE)


@case("zpos")
def overlapping_layers_all_have_planes_and_the_same_checksum(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    for i in range(3):
        shown(client, "video", f"layer l{i} 100x100 at={100 + 20 * i},100 pattern={i} {DMABUF}")
        same({decision for _, decision in scrim.decisions()}, {"device"})
        kernel_agrees(scrim)
        picture_is_right(scrim, client, "video")
