"""The brightness protocol, the arbiter and the writer, on a folder that stands in for sysfs."""

import contextlib
import json
import os
import re
import threading
import time

import pytest
from harness.backlight import make_unwritable
from harness.locker import Locker

PLAYER = "window player 200x100 at=100,100 brightness=3366\nframe\n"


@pytest.fixture
def scrim(start, light):
    return start(config=light.config)


def raw(scrim, light):
    """The device's value, once the writer has caught up."""
    scrim.wait(lambda: scrim.brightness()["error"] is None)
    return light.raw


def test_an_override_is_written_and_reported(scrim, light):
    assert raw(scrim, light) == 36
    scrim.client(PLAYER + "expect event player brightness active 3373 override working")
    assert raw(scrim, light) == 86
    (state,) = json.loads(scrim.run("scrimctl", "brightness", "get", "--json").stdout)["outputs"]
    expected = {
        "name": "HEADLESS-1",
        "level": pytest.approx(86 / 255, abs=1e-6),
        "base": pytest.approx(36 / 255, abs=1e-6),
        "reason": "override",
        "holder": "player",
        "device": str(light.folder),
        "error": None,
    }
    assert {key: state[key] for key in expected} == expected


def test_the_topmost_visible_request_wins(scrim, light):
    client = scrim.client(PLAYER + "window other 200x100 at=150,150 brightness=10000\nframe")
    assert raw(scrim, light) == 255
    client.run("expect brightness player outranked\nctl window focus --app-id player")
    assert raw(scrim, light) == 86
    client.run("expect brightness player active\nexpect brightness other outranked")


@pytest.mark.parametrize(
    "script",
    [
        "layer cover 200x100 at=100,100",
        "set player visible=off",
        "set player brightness=unset",
        "set player at=5000,5000",
        "destroy player brightness",
        "destroy player",
    ],
)
def test_the_base_comes_back(scrim, light, script):
    client = scrim.client(PLAYER)
    assert raw(scrim, light) == 86
    client.run(script + "\nframe")
    assert raw(scrim, light) == 36
    assert scrim.brightness()["reason"] == "manual"


@pytest.mark.parametrize("cover", ["size=199x100", "color=#000000fe", "radius=20"])
def test_a_window_that_shows_at_all_keeps_its_override(scrim, light, cover):
    scrim.client(PLAYER + f"layer cover 200x100 at=100,100 {cover}\nframe")
    assert raw(scrim, light) == 86


def test_killing_the_client_brings_the_base_back(scrim, light):
    client = scrim.client(PLAYER)
    assert raw(scrim, light) == 86
    client.kill()
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    assert raw(scrim, light) == 36


def test_quitting_brings_the_base_back(scrim, light):
    scrim.client(PLAYER)
    assert raw(scrim, light) == 86
    scrim.run("scrimctl", "quit")
    assert scrim.process.wait() == 0
    assert light.raw == 36


def test_a_request_waits_for_the_commit(scrim, light):
    client = scrim.client(PLAYER + "set player brightness=10000\nctl sync")
    assert raw(scrim, light) == 86
    client.run("frame\ndestroy player brightness\nctl sync")
    assert raw(scrim, light) == 255
    client.run("frame\nset player brightness=0\nframe")
    assert raw(scrim, light) == 3


def test_a_manual_change_during_an_override_moves_only_the_base(scrim, light):
    client = scrim.client(PLAYER + "ctl brightness set 60%")
    assert raw(scrim, light) == 86
    client.close()
    scrim.wait(lambda: scrim.brightness()["reason"] == "manual")
    assert raw(scrim, light) == 153


def test_the_limit_caps_any_level(scrim, light):
    scrim.client(PLAYER + "ctl brightness limit 20%")
    assert (raw(scrim, light), scrim.brightness()["reason"]) == (51, "limit")
    scrim.ctl("brightness", "limit", "off")
    assert raw(scrim, light) == 86


def test_reclaim_lasts_until_a_new_request_and_new_focus(scrim, light):
    client = scrim.client(PLAYER + "key Super+Shift+b\nctl sync")
    assert raw(scrim, light) == 36
    client.run("set player brightness=5000\nframe\nexpect brightness player dismissed")
    client.run("window other 50x50\nframe\nctl window focus --app-id player")
    client.run("expect brightness player active")
    assert raw(scrim, light) == 128


@pytest.mark.parametrize(
    "line, error",
    [
        ("set player brightness=10001", "scrim_brightness_v1 0"),
        ("another player brightness", "scrim_brightness_manager_v1 0"),
        ("set player radius=1\nanother player effects", "scrim_effects_manager_v1 0"),
    ],
)
def test_protocol_errors(scrim, line, error):
    scrim.play(f"{PLAYER}{line}\nexpect error {error}")


def test_rules_deny_clamp_and_give_overrides_and_the_report_says_so(start, light):
    rules = """
[rule advert]
app-id = advert
allow-brightness = off
[rule player]
app-id = player
max-brightness = 20%
[rule reader]
app-id = reader
brightness = 60%
"""
    scrim = start(config=light.config + rules)
    client = scrim.client(PLAYER + "window advert 50x50 brightness=10000\nframe")
    client.run("popup more 9x9 parent=advert brightness=10000\nframe\nctl sync")
    client.run("expect brightness advert denied\nexpect brightness more denied\ndestroy more")
    assert raw(scrim, light) == 51
    client.run("window reader 50x50 at=0,0\nsubsurface page 50x50 parent=reader\nframe")
    assert raw(scrim, light) == 153
    assert [tuple(request.values()) for request in scrim.brightness()["requests"]] == [
        ("player", 0.2, "client", "outranked"),
        ("advert", 1, "client", "denied"),
        ("reader", 0.6, "rule", "active"),
    ]
    scrim.ctl("workspace", 2)
    assert raw(scrim, light) == 36
    changes = [(change["reason"], change["holder"]) for change in scrim.brightness()["changes"]]
    assert changes[-3:] == [("override", "player"), ("override", "reader"), ("manual", None)]
    report = scrim.run("scrimctl", "brightness").stdout
    assert re.search(r"why +the config names it.*reader +60.0% +rule +hidden", report, re.DOTALL)


def test_while_locked_only_the_locker_counts(scrim, light):
    scrim.client(PLAYER)
    locker = Locker(scrim.wire())
    surface = locker.cover()
    assert raw(scrim, light) == 36
    locker.wire["scrim_brightness_manager_v1"].get_brightness(surface).set_override(2000)
    surface.commit()
    locker.wire.sync()
    assert raw(scrim, light) == 51
    locker.unlock()
    assert raw(scrim, light) == 86


def test_headless_touches_no_backlight_unless_told(start):
    state = start().brightness()
    assert (state["device"], state["error"], state["level"]) == (None, None, 1)


def flicker(scrim, frames=30):
    """Changes the override in every frame, and checks that each of those frames is shown."""
    client = scrim.client("window player 200x100 animate=on")
    for frame in range(frames):
        client.run(f"set player brightness={1000 + 100 * frame}\nframe")
    client.run(f"wait count player {frames} presented *\nexpect count player 0 discarded")
    return client


def test_a_missing_backlight_costs_no_frame(start, folder):
    scrim = start(config=f"[backlight]\ndevice = {folder}/none")
    client = flicker(scrim)
    error = f"cannot read {folder}/none/max_brightness: No such file or directory"
    scrim.wait(lambda: scrim.brightness()["error"] == error)
    client.run("wait event player brightness active 3900 override faulty")
    assert scrim.log.read_text().count(error) == 1


def test_an_unwritable_backlight_costs_no_frame(start, light):
    with make_unwritable(light.file):
        scrim = start(config=light.config)
        flicker(scrim)
        error = f"cannot write {light.file}: Operation not permitted"
        scrim.wait(lambda: scrim.brightness()["error"] == error)


@contextlib.contextmanager
def as_pipe(scrim, light):
    """Makes each write block until the test takes it."""
    assert raw(scrim, light) == 36
    light.file.unlink()
    os.mkfifo(light.file)
    yield
    # Let any further write through.
    reader = os.open(light.file, os.O_RDONLY | os.O_NONBLOCK)
    light.file.unlink()
    light.file.write_text("36\n")
    os.close(reader)


def test_a_hung_backlight_costs_no_frame_and_the_newest_level_wins(scrim, light):
    with as_pipe(scrim, light):
        flicker(scrim)
        scrim.wait(lambda: "is slow" in (scrim.brightness()["error"] or ""))
        written = light.file.read_text().split()
        while written[-1] != "99":
            written += light.file.read_text().split()
        assert written == ["26", "99"]


def test_writes_that_take_300_ms_cost_no_frame(scrim, light):
    written = []

    def device():
        while written[-1:] != ["99"]:
            time.sleep(0.3)  # the device's own slowness
            written.extend(light.file.read_text().split())

    with as_pipe(scrim, light), scrim.watch() as events:
        thread = threading.Thread(target=device, daemon=True)
        thread.start()
        flicker(scrim)
        events.until(lambda event: "is slow" in (event.get("error") or ""))
        thread.join()
    assert written == sorted(written, key=int)
