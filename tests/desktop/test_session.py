"""Autostart, reloading, and what a nested run leaves alone."""

import os

import pytest
from harness.backlight import FakeBacklight
from harness.bus import Bus
from harness.control import Refused


def test_autostart_runs_inside_the_session(start, folder):
    os.mkfifo(folder / "told")
    command = f'echo "$WAYLAND_DISPLAY $XDG_CURRENT_DESKTOP" >{folder}/told'
    scrim = start(config=f"[autostart]\ntell = {command}")
    assert (folder / "told").read_text().split() == [scrim.environment["WAYLAND_DISPLAY"], "Scrim"]


def test_a_reload_keeps_what_was_set_at_run_time_and_a_broken_one_changes_nothing(start, folder):
    device = FakeBacklight(folder / "backlight")
    config = device.config + "[output A]\nscale = 2\n[rule all]\ncorner-radius = 0\n"
    scrim = start("640x480@500,name=A", config=config)
    scrim.client("window a 50x50\nframe\nctl output set A mode 800x600@500\nctl brightness set 60%")

    def state():
        return scrim.output("outputs"), scrim.brightness()["level"], device.raw, scrim.decisions()

    before = state()
    assert (before[0]["width"], before[2]) == (800, 153)
    scrim.reload(config)
    assert state() == before
    with pytest.raises(Refused) as error:
        scrim.reload("[rule all]\ncorner-radius = 20\nblur-radius = lots")
    line = len(scrim.config.read_text().splitlines())
    assert str(error.value).startswith(f"{scrim.config}:{line}: ")
    assert state() == before


@pytest.mark.parametrize("by_renaming", [False, True])
def test_saving_the_config_reloads_it(start, by_renaming):
    scrim = start(config="[session]\nauto-reload = on")
    saved = scrim.config.with_suffix(".new") if by_renaming else scrim.config
    saved.write_text("[appearance]\nbackground = #123456\n")
    saved.rename(scrim.config)
    scrim.play("wait pixel 5,5 #123456")


def test_a_nested_run_leaves_the_hosts_bus_alone(nest, folder):
    os.mkfifo(folder / "told")
    with Bus(folder / "bus", {"test.Env": f"/bin/sh -c 'env >{folder}/told'"}) as bus:
        command = "dbus-send --print-reply --dest=test.Env / test.Env.Start"
        scrim = nest(
            environment={"DBUS_SESSION_BUS_ADDRESS": bus.address},
            config=f"[autostart]\nservice = {command}",
        )
        seen = (folder / "told").read_text()
    assert "DBUS_STARTER_ADDRESS" in seen and "WAYLAND_DISPLAY" not in seen
    assert scrim.brightness()["device"] is None


def test_the_default_bindings_use_alt_when_nested(nest):
    nest().play("window a 50x50\nframe\nkey Alt+q\nexpect event a close")
