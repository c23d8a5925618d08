"""Planes on vkms, which has eight overlays. It cannot scale, and has no YUV and no zpos."""

import os
from pathlib import Path

from harness.locker import Locker
from kms.checks import DMABUF, SCREEN, VIDEO, case, kernel_agrees, picture_is_right, same, shown
from kms.checks import monitor_is_right
from kms.clients import dmabuf_window, night_light
from kms.kernel import Checksums, lit_overlays, lit_planes, plug_monitor

ATOMIC_TEST_ONLY = 0x100


@case("vkms")
def bars_of_the_rounded_wallpaper_scene_are_on_overlays(guest):
    scrim = guest.start()
    client = scrim.client(
        f"""
        layer wallpaper 0x0 layer=background color=#1f4e79 radius=80 {DMABUF}
        layer launcher 0x0 layer=bottom color=#10101840 {DMABUF}
        layer status 0x32 anchor=top exclusive=32 {DMABUF}
        layer navigation 0x48 anchor=bottom exclusive=48 {DMABUF}
        window window 200x150 radius=24 {DMABUF}
        frame 2
        """
    )
    shown(client, "status")
    same(
        [decision for _, decision in scrim.decisions()],
        ["rounded", "sandwiched", "rounded", "device", "device"],
    )
    bars = [("overlay", [0, 0, 640, 32], True), ("overlay", [0, 432, 640, 48], True)]
    same(kernel_agrees(scrim), bars + [("primary", SCREEN, False)])
    client.run("expect pixel 100,240 #1b3e61 1\nexpect pixel 320,240 #808080")


@case("vkms")
def a_scene_with_no_client_layer(guest):
    scrim = guest.start()
    client = scrim.client(
        f"""
        layer wallpaper 0x0 layer=background pattern=1 {DMABUF}
        layer video 200x100 at=40,60 pattern=2 animate=on {DMABUF}
        layer cropped 100x100 at=300,200 buffer=200x200 crop=50,60,100x100 pattern=3 {DMABUF}
        frame 2
        expect layers wallpaper:device video:device cropped:device
        """
    )
    before = scrim.stats()
    client.run("frame 10\nset video animate=off")
    after = scrim.stats()
    for key in ("client_pixels", "validations_made", "failed_commits"):
        same(after[key], before[key])
    shown(client, "video")
    same([kind for kind, _, _ in kernel_agrees(scrim)], ["overlay", "overlay", "primary"])
    picture_is_right(scrim, client, "video")


@case("vkms")
def every_frame_has_the_same_checksum_on_and_off_planes(guest):
    scrim = guest.start()
    client = scrim.client(f"layer wallpaper 0x0 layer=background pattern=1 {DMABUF}\n{VIDEO}")
    shown(client, "video", f"layer bar 0x30 anchor=bottom pattern=3 {DMABUF}")
    steps = [
        ("ctl planes off", 1),
        ("ctl planes on", 3),
        ("set video memory=shm", 3),
        ("set bar memory=shm", 2),
        ("set wallpaper memory=shm", 1),
        (f"set bar {DMABUF}", 2),
        (f"set video {DMABUF}", 3),
        (f"set wallpaper {DMABUF}", 3),
    ]
    with Checksums() as checksums:
        seen = set(checksums.read())
        for script, planes in steps:
            shown(client, "video", script)
            same(len(kernel_agrees(scrim)), planes)
            seen.update(checksums.read())
        same(len(seen), 1)
        shown(client, "video", "fill video 10,10,1x1 #ffffff")
        assert checksums.now() not in seen, "one changed pixel must change the checksum"


@case("vkms")
def a_scaled_layer_falls_back(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + f"layer big 200x200 at=300,200 buffer=100x100 pattern=4 {DMABUF}")
    shown(client, "big")
    same(scrim.decisions(), [("video", "device"), ("big", "rejected")])
    kernel_agrees(scrim)
    picture_is_right(scrim, client, "big")


@case("vkms")
def a_dmabuf_that_could_never_be_drawn_is_refused_at_once(guest):
    # llvmpipe lists NV12, and then fails to import it.
    guest.start().play(
        f"""
        layer yuv 128x64 format=nv12 {DMABUF}
        commit
        expect error zwp_linux_buffer_params_v1 7
        """
    )


@case("vkms")
def more_layers_than_planes(guest):
    scrim = guest.start()
    client = scrim.client()
    for i in range(10):
        client.run(f"layer l{i} {20 + 3 * i}x50 at={60 * i},100 pattern={i} {DMABUF}")
    shown(client, "l0")
    same([decision for _, decision in scrim.decisions()], ["no-plane"] * 2 + ["device"] * 8)
    same(len(kernel_agrees(scrim)), 9)
    picture_is_right(scrim, client, "l0")


@case("vkms")
def overlapping_layers_keep_their_order(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    for i in range(3):
        shown(client, "video", f"layer l{i} 100x100 at={100 + 20 * i},100 pattern={i} {DMABUF}")
        kernel_agrees(scrim)
        picture_is_right(scrim, client, "video")
    same((scrim.decisions()[0], scrim.decisions()[-1]), (("video", "rejected"), ("l2", "device")))


@case("vkms")
def fullscreen_is_scanned_out_with_zero_copy(guest):
    scrim = guest.start()
    client = scrim.client(f"window game 64x64 state=fullscreen pattern=1 {DMABUF}\nframe 2")
    client.run("wait event game presented zero-copy")
    same(kernel_agrees(scrim), [("primary", SCREEN, True)])
    shown(client, "game", "set game memory=shm")
    client.run("set game visible=on\nframe\nwait event game presented copied")


@case("vkms")
def the_scanout_tranche_comes_and_goes(guest):
    guest.start().play(
        f"""
        layer video 64x64 at=0,0 animate=on {DMABUF}
        frame 5
        expect event video dmabuf-feedback default
        expect count video 0 dmabuf-feedback *
        frame 20
        expect event video dmabuf-feedback scanout
        set video radius=8
        frame 5
        set video radius=0
        frame 5
        expect count video 0 dmabuf-feedback *
        set video radius=8
        frame 25
        expect event video dmabuf-feedback default
        """
    )


@case("vkms")
def planes_survive_power_modes_and_hotplug(guest):
    scrim = guest.start()
    client = scrim.client(f"window video 200x100 radius=0 pattern=2 {DMABUF}")

    def offloaded():
        shown(client, "video")
        same(scrim.decisions(), [("video", "device")])
        same(len(kernel_agrees(scrim)), 2)

    offloaded()
    scrim.ctl("output", "power", "off")
    same(lit_planes(), [])
    scrim.ctl("output", "power", "on")
    offloaded()
    scrim.ctl("output", "set", "Virtual-1", "mode", "800x600")
    offloaded()
    assert ("primary", [0, 0, 800, 600], False) in lit_planes()
    plug_monitor(False)
    scrim.wait(lambda: not scrim.ctl("outputs")["outputs"])
    plug_monitor(True)
    scrim.wait(lambda: scrim.ctl("outputs")["outputs"])
    offloaded()
    picture_is_right(scrim, client, "video")


@case("vkms")
def no_overlay_is_lit_once_the_locker_is_told(guest):
    scrim = guest.start()
    scrim.client(VIDEO + "expect layers video:device")
    locker = Locker(scrim.wire())
    locker.lock.wait("locked")
    same(lit_planes(), [("primary", SCREEN, False)])
    locker.lock.unlock_and_destroy()
    locker.wire.sync()


@case("vkms")
def a_gamma_table_tints_planes_too(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    with Checksums() as checksums:
        plain = checksums.now()
        night_light(scrim)
        shown(client, "video")
        assert checksums.now() != plain
    same(scrim.decisions(), [("video", "device")])
    picture_is_right(scrim, client, "video")


@case("vkms")
def no_overlay_is_left_lit_on_exit(guest):
    guest.start().client(VIDEO + "expect layers video:device")
    guest.stop()
    same(lit_overlays(), [])


@case("vkms")
def a_buffer_with_an_implicit_modifier_is_drawn(guest):
    scrim = guest.start()
    with guest.config("[rule square]\ncorner-radius = 0"):
        for implicit, decision in ((False, "device"), (True, "buffer")):
            wire = scrim.wire()
            dmabuf_window(wire, "old", 0xFF336699, implicit)
            same(scrim.decisions(), [("old", decision)])
            same(monitor_is_right(guest).getpixel((320, 240)), (0x33, 0x66, 0x99))
            guest.end_clients()


@case("vkms")
def a_layer_that_a_plane_might_show_wrongly_is_drawn(guest):
    scrim = guest.start()
    client = scrim.client(
        VIDEO + f"layer line 300x2 at=100,300 buffer=300x64 crop=0,0,300x2 pattern=1 {DMABUF}"
    )
    shown(client, "line")
    same(scrim.decisions(), [("video", "device"), ("line", "rejected")])
    assert "too thin" in scrim.ctl("report")["refusals"][-1]["why"]


def requests_during(guest, client, script):
    """For each atomic request: whether it is a test, and how many properties are not wlroots'."""
    guest.trace.write_text("")
    shown(client, "video", script)
    lines = [list(map(int, line.split())) for line in guest.trace.read_text().splitlines()]
    guest.trace.unlink()
    assert all(by_wlroots > 0 and result == 0 for _, by_wlroots, _, result in lines)
    return [(bool(flags & ATOMIC_TEST_ONLY), total - own) for flags, own, total, _ in lines]


@case("vkms")
def with_planes_off_the_requests_are_wlroots_own(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + "set video animate=on\nframe 2")
    steady = requests_during(guest, client, "frame 10")
    # An overlay takes ten properties, and on vkms its rotation.
    assert len(steady) >= 10 and set(steady) == {(False, 11)}, steady
    shown(client, "video", "ctl planes off")
    script = "frame 10\nset video at=90,90\nframe\nctl output power off\nctl output power on"
    script += "\nctl output set Virtual-1 mode 800x600\nctl output set Virtual-1 mode 640x480"
    requests = requests_during(guest, client, script)
    assert len(requests) > 14 and {added for _, added in requests} == {0}, requests
    scrim.ctl("planes", "on")


@case("vkms")
def the_report_has_the_planes_and_the_refusals_but_no_title(guest):
    scrim = guest.start()
    client = scrim.client(f"window big 200x200 buffer=100x100 radius=0 title=Secret {DMABUF}")
    shown(client, "big")
    text = scrim.run("scrimctl", "report").stdout
    Path("/run/exchange/report.txt").write_text(text)
    for wanted in (f"Linux {os.uname().release}", "vkms 1.0", "llvmpipe", "AR24", "LINEAR"):
        assert wanted in text, text
    same([text.count(f": {kind};") for kind in ("primary", "overlay", "cursor")], [1, 8, 1])
    assert "big, XR24 LINEAR 100x100 at 220,140 200x200\n    the kernel refused it: " in text, text
    assert "Secret" not in text + scrim.run("scrimctl", "--json", "report").stdout


@case("vkms")
def legacy_kms_is_unsupported_and_children_get_no_wlroots_variables(guest):
    scrim = guest.start("pixman", WLR_DRM_NO_ATOMIC="1")
    scrim.client("layer a 50x50 color=#ff0000\nframe\nexpect layers a:unsupported")
    assert "no atomic commits" in scrim.output("layers")["unsupported"]

    scrim = guest.start("pixman")
    scrim.client("layer a 50x50 color=#ff0000\nframe\nexpect layers a:buffer")
    child = open(f"/proc/{scrim.process.pid}/task/{scrim.process.pid}/children").read().split()[-1]
    assert b"WLR_" not in open(f"/proc/{child}/environ", "rb").read()
