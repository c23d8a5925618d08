"""Why layers do and do not get planes, on the virtual display."""

import pytest
from harness.control import Refused
from harness.pictures import SCALED_TOLERANCE, difference, load, matches

VIDEO = "layer video 320x180 at=100,100 layer=bottom color=#00c000 animate=on\nframe 2\n"


@pytest.mark.parametrize(
    "display, properties, decision",
    [
        ("", "", "device"),
        ("", "format=abgr8888", "device"),
        ("", "at=-50,-30", "device"),
        ("", "size=900x700 at=-100,-100", "device"),
        ("", "buffer=200x200 crop=10,20,100x80", "device"),
        ("", "radius=8", "rounded"),
        ("", "format=rgb565", "buffer"),
        ("", "opacity=50%", "opacity"),
        ("", "transform=90", "transform"),
        (",planes=1", "", "no-plane"),
        (",scaling=off", "buffer=50x40", "rejected"),
        (",formats=argb8888", "", "rejected"),
        (",budget=310000", "", "rejected"),
    ],
)
def test_reason(start, renderer, display, properties, decision):
    start("640x480@500" + display, renderer=renderer).play(
        f"""
        layer one 100x80 at=20,20 pattern=1 {properties}
        frame
        expect layers one:{decision}
        expect same-picture 0
        """
    )


def test_a_scaled_layer_keeps_its_plane(start, renderer):
    start(renderer=renderer).play(
        f"""
        layer up 333x211 at=-20,20 pattern=1 buffer=100x80
        layer down 90x70 at=400,300 pattern=2 buffer=200x200 crop=7,9,150x160
        frame
        expect layers up:device down:device
        expect same-picture {SCALED_TOLERANCE}
        """
    )


def test_planes_can_be_turned_off_by_command_config_and_rule(scrim):
    client = scrim.client(VIDEO + "layer bar 0x20 anchor=top\nframe")
    client.run("ctl planes off\nexpect layers video:disabled bar:disabled\nexpect same-picture 0")
    client.run("ctl planes on\nexpect layers video:device bar:device")
    scrim.reload("planes = off")
    client.run("expect layers video:disabled bar:disabled")
    scrim.reload("[rule odd driver]\nnamespace = video\nplanes = off")
    client.run("expect layers video:disabled bar:device")
    scrim.reload("max-planes = 2")
    client.run("frame 5\nexpect layers video:device bar:no-plane")


def test_on_and_off_a_plane_on_alternate_frames(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(
        """
        layer back 0x0 layer=background pattern=1
        layer glass 200x200 at=50,50 color=#ffffff80 pattern=2
        frame
        """
    )
    first = scrim.panel()
    for planes, decision in [("off", "disabled"), ("on", "device")] * 5:
        client.run(f"ctl planes {planes}\nexpect layer glass {decision}")
        assert difference(scrim.panel(), first) <= 1


@pytest.mark.parametrize("menu, decision", [("", "device"), ("radius=6", "rounded")])
def test_a_menu_shows_over_offloaded_video(scrim, menu, decision):
    scrim.play(
        f"""
        window video 320x180 at=100,100 radius=0 color=#00c000 animate=on
        frame
        popup menu 80x120 parent=video at=50,100 color=#ffffff {menu}
        frame
        expect layer video device {decision}
        expect panel 190,250 #ffffff
        expect panel 300,250 #00c000
        """
    )


def test_a_screenshot_holds_offloaded_video_and_offloading_resumes(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(VIDEO + "set video color=#c00000\nframe\nexpect layer video device")
    with scrim.watch("frames") as frames:
        scrim.run("grim", "shot.png")
        frames.until(lambda frame: frame["layers"][0]["reason"] == "capture")
        frames.until(lambda frame: frame["layers"][0]["composition"] == "device")
    assert difference(load(scrim.folder / "shot.png"), scrim.panel()) == 0
    client.run("expect panel 200,200 #c00000")


def test_our_own_screenshots_do_not_disturb_the_plan(scrim):
    scrim.client(VIDEO)
    before = scrim.stats()["frames"]
    assert difference(scrim.picture(), scrim.panel()) == 0
    assert scrim.stats()["frames"] == before
    assert scrim.decisions() == [("video", "device")]


@pytest.mark.parametrize("plane, layers", [("on", ""), ("off", "cursor:cursor")])
def test_the_pointer_shows_over_offloaded_video(start, renderer, plane, layers):
    scrim = start(f"640x480@500,cursor={plane}", renderer=renderer)
    client = scrim.client(VIDEO + f"pointer to 200,200\nexpect layers video:device {layers}")
    assert not matches(scrim.panel()[200:216, 200:216], "#00c000").all()
    client.run("expect same-picture\npointer to 300,150\nexpect same-picture")
    assert matches(scrim.panel()[190:230, 190:230], "#00c000").all()


def test_video_gets_the_spare_plane_and_a_drag_stays_cheap(start):
    scrim = start("640x480@500,planes=2")
    client = scrim.client(
        """
        layer wallpaper 0x0 layer=background radius=4
        layer bar 0x100 anchor=top
        window video 160x90 at=100,200 radius=0 animate=on
        frame 30
        expect layers wallpaper:rounded video:device bar:no-plane
        """
    )
    before = scrim.stats()
    for x in range(101, 131):
        client.run(f"set video at={x},200\nframe\nexpect layer video device")
    assert scrim.stats()["validations_made"] - before["validations_made"] == 30


def test_a_refusal_is_remembered(start):
    scrim = start("640x480@500,scaling=off")
    client = scrim.client("layer video 320x180 at=0,0 buffer=160x90 animate=on\nframe")
    made = scrim.stats()["validations_made"]
    client.run("frame 20\nexpect layers video:rejected")
    assert scrim.stats()["validations_made"] == made == 1
    client.run("set video buffer=320x180\nframe\nexpect layers video:device")


def test_a_refused_client_target_goes_to_the_primary_plane(start):
    start("640x480@500,formats=xrgb8888").play(
        """
        layer wallpaper 0x0 layer=background pattern=1
        window round 100x100
        layer bar 0x20 anchor=top
        frame
        expect layers wallpaper:rejected round:rounded bar:device
        expect same-picture 0
        """
    )


def test_a_failed_commit_shows_the_same_frame_all_client(start, renderer):
    scrim = start(renderer=renderer)
    client = scrim.client(VIDEO + "wait count video 2 presented zero-copy\nforget video")
    with scrim.watch("frames") as frames:
        scrim.ctl("display", "fail", "HEADLESS-1", 1)
        client.run("set video color=#0000c0\nframe\nexpect layers video:rejected")
        assert frames.read()["layers"][0]["reason"] == "rejected"
    client.run(
        """
        expect panel 200,200 #0000c0
        wait event video presented copied
        frame
        expect layers video:device
        wait event video presented zero-copy
        """
    )


def test_repeated_failures_back_off(scrim):
    client = scrim.client(VIDEO + "ctl display fail HEADLESS-1 1000\nframe 100")
    assert 2 <= scrim.stats()["failed_commits"] < 20
    client.run("expect same-picture 0\nctl display fail HEADLESS-1 0")
    while scrim.decisions() != [("video", "device")]:
        client.run("frame")


@pytest.mark.parametrize("change", ["display add 320x200", "output set HEADLESS-1 mode 700x520"])
def test_overlays_are_freed_for_a_mode_or_output_that_needs_it(start, change):
    scrim = start(f"640x480@500,budget={640 * 480 + 65000}")
    client = scrim.client(VIDEO + "expect layers video:device")
    scrim.ctl(*change.split())
    outputs = scrim.ctl("outputs")["outputs"]
    assert all(output["power"] for output in outputs)
    assert sum(output["width"] * output["height"] for output in outputs) > 640 * 480
    client.run("frame\nexpect layers video:rejected\nexpect same-picture 0")


def test_a_mode_that_cannot_fit_changes_nothing(start):
    scrim = start("640x480@500,budget=400000")
    client = scrim.client(VIDEO)
    with pytest.raises(Refused, match="does not take these settings"):
        scrim.ctl("output", "set", "HEADLESS-1", "mode", "800x600")
    client.run("frame\nexpect layers video:device\nexpect panel 200,200 #00c000")


@pytest.mark.parametrize(
    "changes",
    [
        ["output power off", "output power on"],
        ["output set HEADLESS-1 mode 800x600@120"],
        ["output set HEADLESS-1 adaptive-sync on"],
        ["display add 320x200", "display remove HEADLESS-2"],
    ],
)
def test_planes_come_back_after_an_output_changes(scrim, changes):
    client = scrim.client(VIDEO)
    for change in changes:
        scrim.ctl(*change.split())
    client.run("frame\nexpect layers video:device\nexpect panel 200,200 #00c000")
    assert scrim.output("outputs")["adaptive_sync"] == ("adaptive-sync" in changes[0])


def test_a_fullscreen_window_is_square_and_scanned_out(start, renderer):
    start(renderer=renderer).play(
        """
        layer bar 0x20 anchor=top exclusive=20
        window game 200x100 color=#ff0000 radius=12
        frame
        expect layer game rounded
        set game state=fullscreen
        frame 2
        expect layers game:device
        expect answer layers /outputs/0/planes_used 1
        expect panel 0,0 #ff0000
        wait event game presented zero-copy
        set game state=normal
        frame 2
        expect layers game:rounded bar:device
        expect answer windows /windows/0/box [220,200,200,100]
        expect panel 220,200 #000000
        """
    )


def test_a_fullscreen_window_that_is_too_small_gets_a_black_backing(scrim):
    scrim.play(
        """
        layer wallpaper 0x0 layer=background color=#0000ff
        window game 200x100 color=#ff0000 state=fullscreen
        frame 2
        set game size=200x100
        frame
        expect layers game:solid game:device
        expect panel 10,10 #000000
        expect panel 320,240 #ff0000
        """
    )


def test_a_buffer_on_a_plane_is_not_released(start):
    # The old buffer stays on the panel until the vblank that presents the new one, and so its
    # release must come after the frame callback, which goes out when the frame is committed.
    start().play(
        """
        layer video 0x0 color=#ff0000
        frame
        wait event video presented *
        set video color=#00ff00
        frame
        expect event video frame
        wait event video released
        expect event video presented zero-copy
        """
    )


def test_tint_marks_what_the_renderer_drew(start, renderer):
    start(renderer=renderer).play(
        VIDEO
        + """
layer round 100x100 at=450,300 radius=9 color=#00c000
frame
ctl planes tint on
expect panel 200,200 #00c000
expect panel 500,350 #409040 1
expect panel 10,10 #000000
ctl planes tint off
expect same-picture 0
"""
    )
