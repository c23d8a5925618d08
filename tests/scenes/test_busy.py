"""While one window is busy, the renderer sleeps."""

import pytest

ON = "[composition]\noffload-busy = on\n"
ALWAYS = ON + "busy-rate = 0\n"
DESKTOP = """
layer wallpaper 0x0 layer=background pattern=1
window editor 320x200 at=100,100 pattern=2 decorated=on
frame
"""
SHADOWED = "window own 300x200 at=100,100 pattern=3 shadow=20 opaque=20,20,300x200 radius=16\n"


def surface(scrim, name="editor"):
    layers = scrim.output("layers")["layers"]
    return next(each for each in layers if (each["name"], each["kind"]) == (name, "surface"))


def cost(scrim, client, script="frame 5"):
    """The pixels drawn and copied."""
    before = scrim.stats()
    client.run(script + "\nexpect same-picture")
    return tuple(scrim.stats()[key] - before[key] for key in ("client_pixels", "copied_pixels"))


def play_until(scrim, client, decision):
    scrim.wait(lambda: client.run("frame") or surface(scrim)["composition"] == decision)


@pytest.mark.parametrize(
    "display, planes",
    [
        ("planes=4", 3),
        ("planes=2,underlay=on", 2),
        ("planes=2,shm=copy,zpos=off", 2),
        ("planes=4,shm=copy,underlay=on", 2),
    ],
)
def test_a_window_that_redraws_gets_a_hole(start, renderer, display, planes):
    scrim = start(f"640x480@500,{display}", renderer=renderer, config=ON)
    client = scrim.client(DESKTOP)
    assert surface(scrim)["reason"] == "rounded"
    client.run("set editor animate=0,0,320x200")
    play_until(scrim, client, "device")
    assert surface(scrim)["hole"] and scrim.output("layers")["planes_used"] == planes
    assert cost(scrim, client) == (0, 5 * 320 * 200 if "copy" in display else 0)


def test_typing_earns_no_plane_and_ends_one(start):
    scrim = start(config=ON)
    client = scrim.client(DESKTOP + "set editor animate=10,10,8x16\nframe 200")
    assert surface(scrim)["reason"] == "rounded"
    client.run("set editor animate=on")
    play_until(scrim, client, "device")
    client.run("set editor animate=10,10,8x16")
    play_until(scrim, client, "client")
    client.run("expect same-picture")


@pytest.mark.parametrize("change", ["at={0},{0}", "size={0}x{0}"])
def test_moving_and_resizing_earn_no_plane(start, change):
    scrim = start(config=ON)
    client = scrim.client(DESKTOP)
    for step in range(100, 130):
        client.run(f"set editor {change.format(step)}\nframe")
        assert surface(scrim)["reason"] == "rounded"


def test_a_headless_run_has_it_off_unless_the_config_asks(start):
    scrim = start(config="[composition]\noffload-busy = auto")
    client = scrim.client(DESKTOP + "set editor animate=on\nframe 60")
    assert surface(scrim)["reason"] == "rounded"
    scrim.reload(ON)
    play_until(scrim, client, "device")


def test_around_the_body_only_a_shadow_that_changes_is_drawn(start, renderer):
    scrim = start(renderer=renderer, config=ALWAYS)
    client = scrim.client(SHADOWED + "set own animate=20,20,300x200\nframe 4")
    assert surface(scrim, "own")["hole"] and cost(scrim, client) == (0, 0)
    client.run("set own animate=0,100,30x10\nframe 4")
    assert cost(scrim, client, "frame") == (20 * 10 + 4 * 16 * 16, 0)


def test_what_is_covered_is_copied_only_once_it_shows(start):
    scrim = start("640x480@500,shm=copy", config=ALWAYS)
    client = scrim.client(DESKTOP + "layer cover 160x400 at=0,0 radius=1\nset cover at=100,0")
    client.run("set editor animate=0,0,320x200\nframe 4")
    assert cost(scrim, client, "frame") == (0, 160 * 200)
    client.run("set editor animate=off\nframe")
    assert cost(scrim, client, "set cover at=480,0\nframe")[1] >= 160 * 200


def test_shared_memory_that_is_not_busy_is_drawn(start):
    scrim = start("640x480@500,shm=copy", config=ON)
    scrim.client("layer bar 0x30 anchor=top\nframe\nexpect layers bar:buffer")
    assert scrim.stats()["copied_pixels"] == 0


def test_a_window_that_no_plane_takes_is_drawn_and_not_tested_again(start):
    scrim = start("640x480@500,underlay=on,scaling=off", config=ALWAYS)
    client = scrim.client(DESKTOP + "set editor buffer=160x100\nframe 3\nexpect same-picture")
    assert surface(scrim)["reason"] == "rounded"
    assert cost(scrim, client, "set editor animate=on\nframe 3")[0] > 0
    assert scrim.stats()["validations_made"] < 12
