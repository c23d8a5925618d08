"""A real login: systemd, logind and greetd."""

import os
from pathlib import Path

from kms import kernel
from kms.checks import VIDEO, case, errors, same, until
from kms.default_cases import open_foot
from kms.devices import KEY_E, KEY_LEFTMETA, KEY_LEFTSHIFT, Led
from kms.login import UID, Login, as_user, is_active, manager_environment, processes, seat_sessions

TARGET = "graphical-session.target"
# What the user's manager runs with or without a session.
OF_THE_MANAGER = {"init.scope", "dbus.service"}


def log_in(guest, *arguments):
    guest.stop()
    before = manager_environment()
    guest.session = Login(*arguments)
    until(lambda: is_active(TARGET), TARGET)
    now = manager_environment()
    same((now["XDG_CURRENT_DESKTOP"], now["XDG_SESSION_TYPE"]), ("Scrim", "wayland"))
    assert now["DISPLAY"].startswith(":")
    return guest.session, before


def nothing_is_left(environment):
    def left():
        return [each for each in processes() if each[2] not in OF_THE_MANAGER]

    try:
        until(lambda: not left() and not seat_sessions())
    finally:
        same(left(), [])
    same(manager_environment(), environment)
    assert not is_active(TARGET)
    same(kernel.lit_overlays(), [])


def log_out(guest):
    guest.keyboard.tap(KEY_LEFTMETA, KEY_LEFTSHIFT, KEY_E)


@case("login")
def with_no_config_the_session_comes_and_goes(guest):
    scrim, before = log_in(guest)
    same(os.readlink(f"/proc/{scrim.pid}/exe"), "/usr/bin/scrim")
    same(Path(f"/proc/{scrim.pid}").stat().st_uid, UID)
    assert kernel.mode("Virtual-1").startswith('"1024x768"')
    open_foot(guest)
    # Debian enables this service for every graphical session, and it needs WAYLAND_DISPLAY.
    until(lambda: is_active("foot-server.service"))
    log_out(guest)
    nothing_is_left(before)
    same(errors(scrim), [])


@case("login")
def an_override_reaches_an_led_through_logind_and_logging_out_leaves_nothing(guest):
    led = Led("lcd-backlight", 255)
    led.file.write_text("36")
    same(as_user("sh", "-c", f"test -w {led.file} || echo denied"), "denied\n")
    config = "[backlight]\ndevice = lcd-backlight\n[composition]\nflatten-after = 0\n"
    config += "[autostart]\nbar = exec env A=b waybar\ndaemon = sleep infinity\n"
    scrim, before = log_in(guest, "scrim --renderer gles2", config)
    scrim.wait(lambda: round(255 * scrim.brightness()["base"]) == 36)
    client = scrim.client("layer player 50x50 at=300,300 brightness=3366\nframe")
    led.wait_for(86)
    client.kill()
    led.wait_for(36)

    bars = [group for _, name, group in processes() if name == "waybar"]
    assert len(bars) == 1 and bars[0].startswith("session-"), bars
    scrim.client(VIDEO + "layer player 50x50 at=300,300 brightness=10000\nframe")
    led.wait_for(255)
    same(len(kernel.lit_overlays()), 1)
    kernel.vt_activate(kernel.vt_without_console())
    until(lambda: not kernel.lit_overlays())
    kernel.vt_activate(7)
    until(kernel.lit_overlays)
    until(lambda: led.file.read_text() == "255\n")

    log_out(guest)
    nothing_is_left(before)
    same(led.file.read_text(), "36\n")
    same(as_user("systemctl", "--user", "is-enabled", "waybar.service"), "enabled\n")
    led.unplug()


@case("login")
def a_crash_withdraws_the_environment_and_gives_back_the_users_own(guest):
    guest.stop()
    as_user("systemctl", "--user", "set-environment", "XCURSOR_SIZE=48", "XCURSOR_THEME=A B")
    as_user("systemctl", "--user", "set-environment", "XDG_CURRENT_DESKTOP=C D")
    scrim, before = log_in(guest)
    same(manager_environment()["XCURSOR_THEME"], before["XCURSOR_THEME"])
    same((before["XCURSOR_SIZE"], manager_environment()["XCURSOR_SIZE"]), ("48", "24"))
    scrim.kill()
    nothing_is_left(before)


@case("login")
def an_x11_session_that_began_later_keeps_its_variables(guest):
    _, before = log_in(guest)
    later = {"DISPLAY": ":5", "XDG_CURRENT_DESKTOP": "XFCE", "XDG_SESSION_TYPE": "x11"}
    as_user("systemctl", "--user", "set-environment", *map("=".join, later.items()))
    log_out(guest)
    until(lambda: not is_active("scrim-session.target"))
    now = manager_environment()
    assert later.items() <= now.items() and "WAYLAND_DISPLAY" not in now
    as_user("systemctl", "--user", "stop", TARGET)
    as_user("systemctl", "--user", "unset-environment", *later.keys() | now.keys() - before.keys())


@case("uwsm")
def the_session_comes_and_goes_under_uwsm(guest):
    scrim, before = log_in(guest, "uwsm start scrim.desktop")
    same(
        [group for _, name, group in processes() if name == "scrim"],
        ["wayland-wm@scrim.desktop.service"],
    )
    until(lambda: is_active("wayland-wm@scrim.desktop.service"))
    assert is_active("scrim-session.target")
    open_foot(guest)
    log_out(guest)
    nothing_is_left(before)
