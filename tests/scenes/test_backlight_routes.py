"""Ramps, the state file, helper programs and software dimming."""

import json
import os
import shutil
from pathlib import Path

import pytest
from harness.backlight import FakeBacklight
from harness.paths import TOP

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


def test_the_example_helper_runs_ddcutil(start, folder, told):
    (folder / "ddcutil").write_text(f'#!/bin/sh\necho "$@" >{folder}/told\n')
    (folder / "ddcutil").chmod(0o755)
    command = f"PATH={folder}:$PATH {TOP}/examples/ddc-helper.sh --display 2"
    scrim = start(config=f"[backlight]\nhelper = {command}")
    assert told.readline() == "--display 2 setvcp 10 100\n"
    scrim.ctl("brightness", "set", "40%")
    assert told.readline() == "--display 2 setvcp 10 40\n"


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
