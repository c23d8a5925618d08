"""A kernel that refuses, and what other programs leave behind."""

import shutil
from pathlib import Path

from harness.paths import BUILD
from kms import kernel
from kms.checks import DMABUF, SCREEN, VIDEO, case, errors, kernel_agrees, monitor_is_right
from kms.checks import same, shown
from kms.clients import night_light
from kms.kernel import Checksums


@case("vkms")
def a_failed_commit_gives_the_same_frame_all_client(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + "expect layers video:device")
    scrim.ctl("planes", "on")  # forgets earlier failures, and so their back-off
    shown(client, "video")
    failed = scrim.stats()["failed_commits"]
    with Checksums() as checksums:
        seen = set(checksums.read())
        guest.fault.write_text("commit 1")
        shown(client, "video")
        same(scrim.decisions(), [("video", "rejected")])
        same(scrim.stats()["failed_commits"], failed + 1)
        same(kernel_agrees(scrim), [("primary", SCREEN, False)])
        seen.update(checksums.read())
        shown(client, "video")
        same(scrim.decisions(), [("video", "device")])
        seen.update(checksums.read())
    same(len(seen), 1)
    same(scrim.ctl("report")["failures"][-1]["why"], "Invalid argument")


@case("vkms")
def a_fullscreen_buffer_that_the_primary_plane_refuses_is_drawn(guest):
    scrim = guest.start()
    client = scrim.client("window game 64x64 state=fullscreen pattern=1\nframe 2")
    guest.fault.write_text("test 1")
    shown(client, "game", f"set game {DMABUF} pattern=2")
    same(scrim.decisions(), [("game", "rejected")])
    same(kernel_agrees(scrim), [("primary", SCREEN, False)])
    assert len(monitor_is_right(guest).getcolors(1 << 24)) > 1


@case("vkms")
def a_refused_swapchain_is_made_again_without_modifiers(guest):
    scrim = guest.start()
    before = errors(scrim)
    scrim.client(VIDEO + "ctl output power off")
    guest.fault.write_text("test 1")
    scrim.ctl("output", "power", "on")
    assert not guest.fault.exists()
    monitor_is_right(guest)
    same(errors(scrim), before)


@case("vkms")
def a_gamma_table_is_given_up_only_if_it_keeps_failing(guest):
    scrim = guest.start()
    client = scrim.client("layer still 100x100 pattern=1\nframe")
    for failures, events in ((1, []), (2, [()])):
        guest.fault.write_text(f"gamma {failures}")
        control = night_light(scrim)
        shown(client, "still", "frame")
        shown(client, "still")
        assert not guest.fault.exists()
        same(control.heard("failed"), events)
        control.destroy()
        control.wire.sync()


@case("vkms")
def a_preferred_mode_that_the_link_cannot_carry_gives_way_to_another(guest):
    guest.stop()
    # Each of the two attempts at a mode tests with modifiers and without.
    guest.fault.write_text("modeset 4")
    scrim = guest.start("pixman")
    assert not guest.fault.exists()
    assert kernel.mode("Virtual-1").startswith('"1024x768"')
    monitor_is_right(guest)
    assert scrim.ctl("report")["failures"][0]["what"].startswith("a modeset to 640x480")
    guest.stop()


@case("vkms")
def a_monitor_that_takes_no_mode_at_first_is_tried_again(guest):
    guest.stop()
    guest.fault.write_text("modeset 9999")
    scrim = guest.start("pixman")
    assert "takes none of its modes" in errors(scrim)[-1]
    guest.fault.unlink()
    scrim.ctl("reload")  # its own tries may be over
    scrim.wait(lambda: scrim.output("outputs")["enabled"])
    assert kernel.mode("Virtual-1").startswith('"640x480"')
    monitor_is_right(guest)
    guest.stop()


@case("vkms")
def an_overlay_that_a_greeter_left_lit_is_turned_off(guest):
    guest.stop()
    with kernel.open_card() as fd:
        handle, stride = kernel.ioctl(fd, 0xB2, "6IQ", 64, 64, 32, 0, 0, 0, 0)[4:6]  # CREATE_DUMB
        framebuffer = kernel.ioctl(fd, 0xAE, "7I", 0, 64, 64, stride, 32, 24, handle)[0]  # ADDFB
        overlay = max(id for id, kind in kernel.plane_kinds().items() if kind == "overlay")
        crtc = int(kernel.objects("crtc")[0][0])
        place = (0, 0, 64, 64, 0, 0, 64 << 16, 64 << 16)
        kernel.ioctl(fd, 0xB7, "12I", overlay, crtc, framebuffer, 0, *place)  # SETPLANE
        kernel.set_property(fd, overlay, "rotation", 4)
        kernel.drop_master(fd)
        same(len(kernel.lit_overlays()), 1)
        scrim = guest.start()
        same(kernel.lit_overlays(), [])
        # Nor does what it did to that plane turn our layer round.
        client = scrim.client()
        for i in range(8):
            client.run(f"layer l{i} 50x50 at={60 * i},100 pattern={i} {DMABUF}")
        shown(client, "l0")
        same(len(kernel.lit_overlays()), 8)
        same(kernel.properties(fd, overlay)["rotation"][1], 1)


@case("vkms")
def planes_are_off_where_the_hook_is_not_called(guest):
    Path("/run/unhooked").mkdir(exist_ok=True)
    shutil.copy(BUILD / "tests/scrim-unhooked", "/run/unhooked/scrim")
    scrim = guest.start("pixman", PATH=f"/run/unhooked:{BUILD}/clients:/usr/bin")
    scrim.client("layer a 50x50 color=#ff0000\nframe\nexpect layers a:unsupported")
    assert "hook" in scrim.output("layers")["unsupported"]
    monitor_is_right(guest)
