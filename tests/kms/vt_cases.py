"""Switching to another VT and back."""

import threading

from harness.locker import Locker
from kms.checks import DMABUF, SCREEN, VIDEO, case, errors, kernel_agrees, monitor_is_right
from kms.checks import picture_is_right, same, shown, until
from kms.clients import night_light
from kms.devices import Lid
from kms.kernel import Checksums, lit_overlays, lit_planes, mode
from kms.kernel import vt_activate, vt_wait, vt_without_console


def leave(scrim, number=2):
    """With no warning, and waits until Scrim has heard."""
    vt_activate(number)
    scrim.wait(lambda: scrim.brightness()["reason"] == "off")


def come_back(scrim):
    vt_activate(1)
    scrim.wait(lambda: scrim.brightness()["reason"] != "off")


@case("vkms")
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


@case("vkms")
def overlays_do_not_stay_over_another_session(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO + f"layer bar 0x30 anchor=bottom pattern=3 {DMABUF}")
    shown(client, "bar")
    same(len(lit_overlays()), 2)
    leave(scrim, vt_without_console())
    same(lit_planes(), [("primary", SCREEN, False)])
    come_back(scrim)
    shown(client, "bar")
    same(len(kernel_agrees(scrim)), 3)
    monitor_is_right(guest)


@case("vkms")
def a_night_light_outlasts_a_switch(guest):
    scrim = guest.start()
    client = scrim.client("layer still 100x100 pattern=1\nframe")
    control = night_light(scrim)
    shown(client, "still")
    with Checksums() as checksums:
        tinted = checksums.now()
    before = errors(scrim), scrim.stats()["failed_commits"]
    for _ in range(3):
        leave(scrim)
        come_back(scrim)
        scrim.ctl("sync")
        with Checksums() as checksums:
            same(checksums.now(), tinted)
    same(control.heard("failed"), [])
    same((errors(scrim), scrim.stats()["failed_commits"]), before)


def locks_while_away(guest, script, fault=None):
    scrim = guest.start()
    client = scrim.client(script)
    shown(client, "secret")
    with Checksums() as checksums:
        unlocked = checksums.now()
    leave(scrim)
    locker = Locker(scrim.wire())
    locker.cover()
    locker.lock.wait("locked")
    if fault:
        guest.fault.write_text(fault)
    with Checksums() as checksums:
        seen = checksums.read()
        returning = threading.Thread(target=come_back, args=[scrim])
        returning.start()
        while returning.is_alive():
            seen += checksums.batch()
        same(monitor_is_right(guest).getcolors(), [(640 * 480, (0, 0, 0x80))])
        seen += checksums.read()
    assert unlocked not in seen and len(set(seen)) > 1
    locker.lock.unlock_and_destroy()
    locker.wire.sync()
    shown(client, "secret")
    monitor_is_right(guest)


@case("vkms")
def the_desktop_never_shows_after_a_lock_while_away(guest):
    locks_while_away(guest, "window secret 300x200 pattern=1")


@case("vkms")
def nor_does_a_buffer_that_was_scanned_out(guest):
    locks_while_away(guest, f"window secret 64x64 state=fullscreen pattern=1 {DMABUF}\nframe 2")


@case("vkms")
def nor_when_the_output_cannot_be_turned_off_at_once(guest):
    locks_while_away(guest, "window secret 300x200 pattern=1", fault="commit 1")
    assert not guest.fault.exists()


@case("vkms")
def an_output_that_refuses_to_light_on_the_return_is_tried_again(guest):
    scrim = guest.start()
    leave(scrim)
    Locker(scrim.wire()).cover()
    guest.fault.write_text("test 4")
    come_back(scrim)
    assert not guest.fault.exists()
    monitor_is_right(guest)
    guest.stop()


@case("vkms")
def a_mode_that_the_monitor_does_not_list_comes_back_after_it_was_off(guest):
    scrim = guest.start()
    with guest.config("[output Virtual-1]\nmode = 704x400"):
        scrim.ctl("output", "power", "off")
        scrim.ctl("output", "power", "on")
        same(monitor_is_right(guest).size, (704, 400))
        leave(scrim)
        locker = Locker(scrim.wire())
        come_back(scrim)
        locker.unlock()
        same(monitor_is_right(guest).size, (704, 400))


@case("vkms")
def overlays_stay_off_from_our_own_request_until_the_switch(guest):
    scrim = guest.start()
    client = scrim.client(VIDEO)
    shown(client, "video")
    with scrim.watch("frames") as frames:
        scrim.ctl("vt", 1)  # our own, so no switch comes
        reasons = [frames.until(lambda event: "layers" in event) for _ in range(2)]
    same({layer["reason"] for frame in reasons for layer in frame["layers"]}, {"disabled"})
    until(lit_overlays)


@case("vkms")
def a_lid_opened_while_away_brings_the_panel_back(guest):
    scrim = guest.start()
    lid = Lid()
    client = scrim.client("ctl display add 320x240,name=eDP-1")
    lid.set_closed(1)
    client.run("wait answer outputs /outputs/1/enabled false")
    leave(scrim)
    come_back(scrim)
    client.run("expect answer outputs /outputs/1/enabled false")
    leave(scrim)
    lid.set_closed(0)
    come_back(scrim)
    client.run("wait answer outputs /outputs/1/power true\nctl display remove eDP-1")
    lid.unplug()


@case("vkms")
def power_and_config_that_change_while_away_apply_on_the_return(guest):
    scrim = guest.start()
    before = errors(scrim)
    leave(scrim)
    scrim.ctl("output", "power", "off")
    vt_activate(1)
    until(lambda: not mode("Virtual-1"))
    vt_activate(2)
    scrim.wait(lambda: is_refused(scrim))
    scrim.ctl("output", "power", "on")
    with guest.config("[output Virtual-1]\nmode = 800x600"):
        come_back(scrim)
        same(monitor_is_right(guest).size, (800, 600))
    same(errors(scrim), before)


def is_refused(scrim):
    result = scrim.run("scrimctl", "output", "set", "Virtual-1", "scale", "1", check=False)
    return "another VT" in result.stderr
