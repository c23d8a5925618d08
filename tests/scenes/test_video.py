"""Rounded video keeps its plane, beneath a hole in the client target."""

import pytest

WALLPAPER = "layer wallpaper 0x0 layer=background pattern=1\n"
VIDEO = "window video 320x180 at=100,100 pattern=2 animate=on content=video\n"


def pixels_drawn(scrim, client, script="frame 5"):
    before = scrim.stats()["client_pixels"]
    client.run(script + "\nexpect same-picture")
    return scrim.stats()["client_pixels"] - before


@pytest.mark.parametrize(
    "properties, rule",
    [
        ("content=video", ""),
        ("content=game decorated=on", ""),
        ("content=none", "[rule films]\napp-id = video\nvideo = on"),
    ],
)
def test_nothing_is_drawn_while_only_the_video_changes(start, renderer, properties, rule):
    scrim = start(renderer=renderer, config=rule)
    client = scrim.client(f"{WALLPAPER}{VIDEO}set video {properties}\nlayer bar 0x30 anchor=top")
    client.run("frame 3\nexpect layer wallpaper device\nexpect layer bar device")
    (video,) = [layer for layer in scrim.output("layers")["layers"] if layer["hole"]]
    assert (video["name"], video["composition"], video["reason"]) == ("video", "device", None)
    assert pixels_drawn(scrim, client) == 0


def test_a_change_beneath_it_redraws_only_the_corners(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(WALLPAPER + VIDEO + "frame 2")
    client.run("set wallpaper animate=on\nframe 4")  # every buffer of the target is drawn once
    assert pixels_drawn(scrim, client, "set wallpaper pattern=3\nframe") == 4 * 10 * 10


@pytest.mark.parametrize("planes, subtitles", [(3, "no-plane"), (4, "device")])
def test_subtitles_show_above_it(start, renderer, planes, subtitles):
    scrim = start(f"640x480@500,planes={planes}", renderer=renderer)
    client = scrim.client(WALLPAPER + VIDEO)
    client.run("subsurface text 200x20 parent=video at=60,140 color=#ffffffc0\nframe 2")
    client.run(f"expect layers wallpaper:device video:device video:{subtitles}")
    assert pixels_drawn(scrim, client) == 0


def test_video_between_a_rounded_page_and_its_controls(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(
        """
        window page 500x400 at=20,20 pattern=1
        subsurface film 320x180 parent=page at=50,50 pattern=2 animate=on
        subsurface controls 200x30 parent=page at=100,180 color=#000000a0 radius=8
        frame
        expect layers page:rounded page:sandwiched page:rounded
        set film content=video
        frame 2
        expect layers page:rounded page:device page:rounded
        """
    )
    assert pixels_drawn(scrim, client) == 0


@pytest.mark.parametrize(
    "display, change",
    [
        ("planes=2", ""),
        ("scaling=off", "set video buffer=160x90"),
        ("planes=4", "set video content=photo"),
        ("planes=4", "set video color=#ffffff80"),
        ("planes=4", "layer glass 50x50 at=200,150 color=#ffffff20 blur=8"),
    ],
)
def test_the_ordinary_fallback(start, renderer, display, change):
    scrim = start(f"640x480@500,{display}", renderer=renderer)
    client = scrim.client(f"{WALLPAPER}{VIDEO}{change}\nframe 2\nexpect layer video rounded")
    assert pixels_drawn(scrim, client) > 0
