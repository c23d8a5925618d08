"""Ramps, the state file, helper programs and software dimming."""

import contextlib
import json
import os
import shutil
from pathlib import Path

import pytest
from harness.backlight import FakeBacklight
from harness.control import until
from harness.paths import TOP
from harness.testbed import Testbed

PLAYER = "window player 100x100 brightness=10000\nframe\n"


def state_files(scrim):
    return sorted((scrim.folder / ".local/state/scrim/brightness").glob("*"))


def test_a_ramp_passes_through_the_levels_between_and_then_rests(start, light):
    scrim = start(config=light.config + "override-ramp = 400")
    assert scrim.brightness()["error"] is None
    light.file.unlink()
    os.mkfifo(light.file)
    with open(os.open(light.file, os.O_RDWR)) as writes:
        scrim.client(PLAYER)
        seen = [36]
        while seen[-1] != 255:
            seen.append(int(writes.readline()))
        assert seen == sorted(set(seen)) and len(seen) > 2
        scrim.assert_rests()
        scrim.ctl("quit")
        assert writes.readline() == "36\n"


def test_the_base_returns_after_a_crash(start, light):
    scrim = start(config=light.config)
    scrim.client(PLAYER + "ctl brightness set 20%")
    scrim.wait(lambda: not scrim.brightness()["error"])
    scrim.kill()
    assert light.raw == 255
    (saved,) = state_files(scrim)
    assert json.loads(saved.read_text()) == {"version": 1, "base": 51, "max": 255}

    scrim = start(config=light.config)
    scrim.wait(lambda: not scrim.brightness()["error"])
    assert (light.raw, scrim.brightness()["base"], state_files(scrim)) == (51, 0.2, [])


def place_state(folder, light):
    path = folder / "home/.local/state/scrim/brightness"
    path.mkdir(parents=True)
    return path / (str(light.folder).replace("/", "!") + ".json")


def test_a_state_file_of_version_1_is_read(start, folder):
    light = FakeBacklight(folder / "light", raw=200)
    shutil.copy(
        Path(__file__).with_name("data") / "brightness-state-1.json", place_state(folder, light)
    )
    scrim = start(config=light.config)
    scrim.wait(lambda: not scrim.brightness()["error"])
    assert light.raw == 36


@pytest.mark.parametrize("text", ["", '{"version":2,"base":9,"max":9}', '{"version":1,"base":9}'])
def test_a_state_file_that_makes_no_sense_is_set_aside(start, folder, light, text):
    place_state(folder, light).write_text(text)
    scrim = start(config=light.config)
    scrim.wait(lambda: not scrim.brightness()["error"])
    (aside,) = state_files(scrim)
    assert (light.raw, aside.suffix, aside.read_text()) == (36, ".unread", text)
    assert "is not a saved brightness" in scrim.log.read_text()


@pytest.fixture
def told(folder):
    os.mkfifo(folder / "told")
    with open(os.open(folder / "told", os.O_RDWR)) as pipe:
        yield pipe


def test_a_helper_gets_a_line_for_each_change_and_its_base_is_remembered(start, folder, told):
    def line():
        return tuple(json.loads(told.readline()).items())

    def expected(level, reason):
        return (("output", "HEADLESS-1"), ("level", level), ("reason", reason))

    config = f"[backlight]\noverride-ramp = 500\nhelper = cat >{folder}/told"
    scrim = start(config=config)
    assert line() == expected(1, "manual")
    client = scrim.client("ctl brightness set 30%")
    assert line() == expected(0.3, "manual")
    client.run("window player 9x9 brightness=3366\nframe")
    assert line() == expected(0.3366, "override")
    scrim.ctl("quit")
    assert line() == expected(0.3, "manual")
    scrim.process.wait()
    start(config=config)
    assert line() == expected(0.3, "manual")


def test_a_helper_that_does_not_read_holds_nothing_up_and_then_gets_the_newest(start, folder, told):
    os.mkfifo(folder / "go")
    command = f"echo ready >{folder}/told; cat {folder}/go; cat >{folder}/told"
    scrim = start(config=f"[output *]\nbacklight-helper = {command}")
    assert told.readline() == "ready\n"
    for level in range(1000, 3000):
        scrim.ctl("brightness", "set", f"{level / 100}%")
    scrim.play("window a 9x9 animate=on\nframe 5")
    (folder / "go").write_text("")
    first, second = (json.loads(told.readline())["level"] for _ in range(2))
    assert second == 0.2999 != first


def test_a_helper_that_ends_is_started_again(start, folder, told):
    scrim = start(config=f"[backlight]\nhelper = head -n 1 >{folder}/told")
    with scrim.watch() as events:
        events.until(lambda event: "has ended" in (event.get("error") or ""))
    assert [json.loads(told.readline())["level"] for _ in range(3)] == [1, 1, 1]


def ddc_helper(folder, answer, arguments=""):
    """The example, with a ddcutil that gives `answer` and notes what it is to set."""
    script = f'case $* in *getvcp*) echo "{answer}" ;; *) echo "$@" >{folder}/told ;; esac'
    (folder / "ddcutil").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "ddcutil").chmod(0o755)
    return f"[backlight]\nhelper = PATH={folder}:$PATH {TOP}/examples/ddc-helper.sh {arguments}"


@pytest.mark.parametrize("answer, maximum", [("VCP 10 C 7 255", 255), ("VCP 10 ERR", 100)])
def test_the_example_helper_asks_ddcutil_for_the_maximum(start, folder, told, answer, maximum):
    scrim = start(config=ddc_helper(folder, answer, "--display 2"))
    assert told.readline() == f"--display 2 setvcp 10 {maximum}\n"
    scrim.ctl("brightness", "set", "40%")
    assert told.readline() == f"--display 2 setvcp 10 {maximum * 2 // 5}\n"


@pytest.mark.parametrize(
    "name, option",
    [
        ("DP-1", "--bus=12"),
        ("HDMI-A-1", "--bus=3"),
        ("DP-5", "--edid=" + "ab" * 128),
        ("eDP-1", "--display=1"),
    ],
    ids=["aux", "ddc", "dock", "none"],
)
def test_the_example_helper_finds_the_bus_from_the_connector(start, folder, told, name, option):
    with contextlib.closing(Testbed()) as testbed:
        drm = testbed.root / "sys/class/drm"
        for connector, aux, ddc in [
            ("card0-DP-1", 9, None),
            ("card1-eDP-1", 10, None),
            ("card1-DP-1", 12, 2),
            ("card1-HDMI-A-1", None, 3),
            ("card1-DP-5", None, None),
        ]:
            (drm / connector / (f"i2c-{aux}" if aux else "power")).mkdir(parents=True)
            (drm / connector / "status").write_text("dis" * (aux == 9) + "connected\n")
            (drm / connector / "edid").write_bytes(b"\xab" * 256)
            if ddc:
                (drm / connector / "ddc").symlink_to(f"../../../i2c-{ddc}")
        config = ddc_helper(folder, "VCP 10 C 7 50")
        start(f"320x240,name={name}", config=config, environment=testbed.environment)
        assert told.readline() == f"{option} setvcp 10 50\n"


def test_a_base_that_the_last_release_saved_opens(start, light, folder):
    states = folder / "home/.local/state/scrim/brightness"
    states.mkdir(parents=True)
    name = str(light.folder).replace("/", "!") + ".json"
    (states / name).write_text('{"version":1,"base":77,"max":255}\n')
    scrim = start(config=light.config)
    until(lambda: light.raw == 77 and not state_files(scrim))


def test_software_dimming_darkens_the_picture_and_keeps_planes(start, renderer):
    scrim = start(config="[backlight]\nsoftware = on", renderer=renderer)
    # 255 x 0.25 ^ (1 / 2.2) is 136.
    scrim.play(
        """
        layer video 0x0 color=#ffffff brightness=2500
        frame
        wait layers video:device dimmer:gamma
        expect panel 9,9 #888888 1
        expect same-picture
        set video brightness=unset
        frame
        wait layers video:device
        expect panel 9,9 #ffffff
        """
    )
