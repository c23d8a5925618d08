"""Planes on vkms.

It has eight overlays. It cannot scale and has no YUV. It has no zpos either, for want of which
libliftoff refuses most overlays that overlap.
"""

from harness.locker import Locker
from kms.checks import DMABUF, SCREEN, VIDEO, case, kernel_agrees, picture_is_right, same, shown
from kms.devices import Checksums, lit_planes, plug_monitor, vt_activate, vt_wait


@case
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


@case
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


@case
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


@case
def a_scaled_layer_falls_back(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + f"layer big 200x200 at=300,200 buffer=100x100 pattern=4 {DMABUF}")
    shown(client, "big")
    same(scrim.decisions(), [("video", "device"), ("big", "rejected")])
    kernel_agrees(scrim)
    picture_is_right(scrim, client, "big")


@case
def a_dmabuf_that_could_never_be_drawn_is_refused_at_once(guest):
    # llvmpipe lists NV12, and then fails to import it.
    guest.start().play(
        f"""
        layer yuv 128x64 format=nv12 {DMABUF}
        commit
        expect error zwp_linux_buffer_params_v1 7
        """
    )


@case
def more_layers_than_planes(guest):
    scrim = guest.start()
    client = scrim.client()
    for i in range(10):
        client.run(f"layer l{i} {20 + 3 * i}x50 at={60 * i},100 pattern={i} {DMABUF}")
    shown(client, "l0")
    same([decision for _, decision in scrim.decisions()], ["no-plane"] * 2 + ["device"] * 8)
    same(len(kernel_agrees(scrim)), 9)
    picture_is_right(scrim, client, "l0")


@case
def overlapping_layers_keep_their_order(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    for i in range(3):
        shown(client, "video", f"layer l{i} 100x100 at={100 + 20 * i},100 pattern={i} {DMABUF}")
        kernel_agrees(scrim)
        picture_is_right(scrim, client, "video")
    same((scrim.decisions()[0], scrim.decisions()[-1]), (("video", "rejected"), ("l2", "device")))


def survives_fault(guest, fault):
    scrim = guest.start()
    client = scrim.client(VIDEO + "expect layers video:device")
    scrim.ctl("planes", "on")  # forgets earlier failures, and so their back-off
    shown(client, "video")
    failed = scrim.stats()["failed_commits"]
    with Checksums() as checksums:
        seen = set(checksums.read())
        guest.fault.write_text(fault)
        shown(client, "video")
        same(scrim.decisions(), [("video", "rejected")])
        same(scrim.stats()["failed_commits"], failed + 1)
        same(kernel_agrees(scrim), [("primary", SCREEN, False)])
        seen.update(checksums.read())
        shown(client, "video")
        same(scrim.decisions(), [("video", "device")])
        seen.update(checksums.read())
    same(len(seen), 1)


@case
def a_failed_commit_gives_the_same_frame_all_client(guest):
    survives_fault(guest, "f")


@case
def a_commit_that_would_lose_a_layer_is_vetoed(guest):
    survives_fault(guest, "v")


@case
def fullscreen_is_scanned_out_with_zero_copy(guest):
    scrim = guest.start()
    client = scrim.client(f"window game 64x64 state=fullscreen pattern=1 {DMABUF}\nframe 2")
    client.run("wait event game presented zero-copy")
    same(kernel_agrees(scrim), [("primary", SCREEN, True)])
    shown(client, "game", "set game memory=shm")
    client.run("set game visible=on\nframe\nwait event game presented copied")


@case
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


@case
def the_picture_is_right_after_a_vt_switch(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + f"layer bar 0x30 anchor=bottom pattern=3 {DMABUF}")
    shown(client, "bar")
    with Checksums() as checksums:
        before = checksums.now()
    scrim.ctl("vt", 2)
    vt_wait(2)
    assert all(kind != "overlay" for kind, _, _ in lit_planes())
    vt_activate(1)
    shown(client, "bar")
    same(len(kernel_agrees(scrim)), 3)
    with Checksums() as checksums:
        same(checksums.now(), before)

    # This time the switch comes from outside, and the video ends meanwhile.
    vt_activate(2)
    client.run("destroy video")
    vt_activate(1)
    shown(client, "bar")
    same(kernel_agrees(scrim), [("overlay", [0, 450, 640, 30], True), ("primary", SCREEN, False)])
    picture_is_right(scrim, client, "bar")


@case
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


@case
def no_overlay_is_lit_once_the_locker_is_told(guest):
    scrim = guest.start()
    scrim.client(VIDEO + "expect layers video:device")
    locker = Locker(scrim.wire())
    locker.lock.wait("locked")
    same(lit_planes(), [("primary", SCREEN, False)])
    locker.lock.unlock_and_destroy()
    locker.wire.sync()


@case
def a_gamma_table_tints_planes_too(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    wire = scrim.wire()
    control = wire["zwlr_gamma_control_manager_v1"].get_gamma_control(wire["wl_output"])
    (size,) = control.wait("gamma_size")
    with Checksums() as checksums, open(scrim.folder / "table", "w+b", buffering=0) as table:
        plain = checksums.now()
        table.write(b"".join((i * 30000 // size).to_bytes(2, "little") for i in range(size)) * 3)
        table.seek(0)
        control.set_gamma(table.fileno())
        wire.sync()
        shown(client, "video")
        assert checksums.now() != plain
    same(scrim.decisions(), [("video", "device")])
    picture_is_right(scrim, client, "video")
    wire.close()


@case
def no_overlay_is_left_lit_on_exit(guest):
    guest.start().client(VIDEO + "expect layers video:device")
    guest.stop()
    assert all(kind != "overlay" for kind, _, _ in lit_planes())


@case
def legacy_kms_is_unsupported_and_children_get_no_wlroots_variables(guest):
    scrim = guest.start("pixman", WLR_DRM_NO_ATOMIC="1")
    scrim.client("layer a 50x50 color=#ff0000\nframe\nexpect layers a:unsupported")
    assert "libliftoff is not in use" in scrim.output("layers")["unsupported"]

    scrim = guest.start("pixman")
    scrim.client("layer a 50x50 color=#ff0000\nframe\nexpect layers a:buffer")
    child = open(f"/proc/{scrim.process.pid}/task/{scrim.process.pid}/children").read().split()[-1]
    assert b"WLR_" not in open(f"/proc/{child}/environ", "rb").read()
