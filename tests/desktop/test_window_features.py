"""Shadows, the minimise button, windows that stay on top or in view, rules, and button bindings."""

import json
import subprocess

import numpy as np
import pytest
from harness.bus import Bus
from harness.paths import TOP
from harness.pictures import difference, matches
from harness.seat import Program
from harness.user import BACK, MIDDLE, User

SHADOWS = "[appearance]\nshadows = on\nbackground = #ffffff\n"
WINDOW = "window a 200x100 at=100,100 decorated=on\n"
ALT, F4, SUPER, TWO = 56, 62, 125, 3


@pytest.fixture(params=[1, 1.5])
def scaled(request):
    return f"[output *]\nscale = {request.param}\n"


def order(scrim):
    return [window["app_id"] for window in scrim.ctl("windows")["windows"]]


def test_a_shadow_fades_out_from_the_frame_alike_on_both_renderers(start, scaled):
    pictures = []
    for renderer in ("pixman", "gles2"):
        scrim = start(renderer=renderer, home=renderer, config=SHADOWS + scaled)
        client = scrim.client(WINDOW + "frame\nset a at=110,105\nframe\nexpect same-picture")
        pictures.append(scrim.picture())
        ramp = User(scrim).look([80, 150, 28, 1])[0, :, 0]
        assert ramp[0] == 255 and 160 < ramp[-1] < 175 and (np.diff(ramp) <= 0).all()
        client.run("ctl window maximize\nframe 2")
        assert "shadow" not in [layer["kind"] for layer in scrim.output("layers")["layers"]]
    assert difference(*pictures) <= 2


@pytest.mark.parametrize("window", ["radius=0", "content=video", "radius=10"])
def test_a_shadow_takes_no_plane_and_adds_nothing_to_a_steady_frame(start, window):
    costs = []
    for config in ("", SHADOWS):
        scrim = start(config=config, home=f"home{len(config)}")
        client = scrim.client("layer wallpaper 0x0 layer=background pattern=1\n" + WINDOW)
        client.run(f"set a {window} animate=on\nframe 8\nexpect same-picture")
        table = scrim.output("layers")
        on_planes = [layer["name"] for layer in table["layers"] if not layer["reason"]]
        costs.append((on_planes, table["client_pixels"]))
    assert costs[0] == costs[1] and ("a" in costs[1][0]) == (window != "radius=10")


def test_the_minimise_button_and_alt_f4(start, scaled):
    scrim = start(config="[appearance]\nminimize-button = on\n" + scaled)
    client, user = scrim.client(WINDOW + "frame"), User(scrim)
    assert (user.look([221, 83, 8, 4]).min(axis=-1) > 150).any()
    user.click(225, 85)
    assert scrim.window("a")["minimized"]
    scrim.ctl("window", "focus", "--app-id", "a")
    user.tap(ALT, F4)
    client.run("wait event a close")


def test_a_window_stays_on_top_with_its_dialogs(start, scaled):
    scrim = start(config=scaled + "[rule pip]\napp-id = pip\non-top = on")
    client = scrim.client("layer bar 0x20 anchor=top\nwindow pip 100x100 at=50,50 color=#ff0000")
    client.run("frame\nwindow dialog 20x20 parent=pip\nframe\nwindow big 300x200 at=20,40\nframe")
    user = User(scrim)
    user.click(300, 200)
    assert order(scrim) == ["big", "pip", "dialog"] and scrim.window("big")["focused"]
    client.run("set big state=fullscreen\nframe 2")
    assert matches(user.look([60, 60, 5, 5]), "#ff0000").all() and not user.box("bar", "surface")
    scrim.ctl("window", "on-top", "off", "--app-id", "pip")
    user.click(300, 200)
    assert order(scrim)[-1] == "big"


def test_a_window_is_on_every_workspace_until_it_is_sent_to_one(start, scaled):
    scrim = start(config=scaled + "[rule pip]\napp-id = pip\nall-workspaces = on")
    client = scrim.client(
        "window pip 100x100 at=50,50\nframe\nwindow dialog 20x20 parent=pip\nframe"
    )
    client.run("window other 50x50 at=300,200\nframe")
    User(scrim).tap(SUPER, TWO)
    assert [name for name, _ in scrim.decisions()] == ["pip", "dialog"]
    scrim.ctl("window", "workspace", "3", "--app-id", "pip")
    assert not scrim.decisions() and not scrim.window("pip")["all_workspaces"]


def test_the_focus_is_not_left_beneath_a_window_that_is_on_every_workspace(start):
    scrim = start()
    scrim.client(
        """
        ctl workspace 2
        window b 50x50
        frame
        ctl workspace 1
        window f 200x200
        frame
        ctl window all-workspaces on
        ctl workspace 2
        ctl window focus --app-id b
        ctl workspace 1
        ctl window focus --app-id f
        window other 9x9
        frame
        ctl workspace 2
        """
    )
    shown = [window for window in scrim.ctl("windows")["windows"] if window["workspace"] == 2]
    assert shown[-1]["focused"]


def test_a_dialog_that_was_on_every_workspace_returns_to_its_parent(start):
    scrim = start()
    scrim.client("window a 100x100\nframe\nwindow dialog 20x20 parent=a\nframe")
    scrim.ctl("window", "all-workspaces", "on", "--app-id", "dialog")
    scrim.ctl("workspace", "2")
    scrim.ctl("window", "all-workspaces", "off", "--app-id", "dialog")
    assert scrim.window("dialog")["workspace"] == 1


def test_a_reload_tells_a_client_to_stop_drawing_its_frame(start):
    def surfaces():
        return [layer["kind"] for layer in scrim.output("layers")["layers"]].count("surface")

    scrim = start("1200x900@500")
    scrim.spawn("foot", "-o", "csd.preferred=client", "cat")
    scrim.wait(lambda: surfaces() > 1)
    scrim.reload("[rule a]\napp-id = foot\nframe = on")
    scrim.wait(lambda: surfaces() == 1)


@pytest.mark.parametrize(
    "rule, box, framed",
    [
        ("size = 300x120\nposition = 20,10", [22, 42, 300, 120], True),
        ("position = -20,-10\nframe = off\nsize = 300x120", [480, 470, 300, 120], False),
        ("size = 2000x100", [2, 265, 796, 100], True),
    ],
)
def test_a_rule_sets_the_size_place_and_frame_of_a_real_program(start, rule, box, framed):
    scrim = start(
        "1200x900@500", config=f"[output *]\nscale = 1.5\n[rule a]\napp-id = foot\n{rule}"
    )
    scrim.spawn("foot", "-o", "resize-by-cells=no", "cat")
    scrim.wait(lambda: scrim.window("foot") and scrim.window("foot")["box"] == box)
    kinds = [layer["kind"] for layer in scrim.output("layers")["layers"]]
    assert kinds == (["title", "surface", "border"] if framed else ["surface"])


GTK3 = """
import gi, sys
gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk
window = Gtk.Window()
if sys.argv[1] == "header":
    window.set_titlebar(Gtk.HeaderBar())
window.show_all()
Gtk.main()
"""


@pytest.mark.parametrize(
    "switch, kind, framed",
    [("on", "plain", True), ("on", "header", False), ("auto", "plain", False)],
)
def test_gtk_3_gets_our_frame_unless_it_has_a_header_bar(start, switch, kind, framed):
    scrim = start(config=f"[appearance]\ngtk-frames = {switch}")
    scrim.spawn("python3", "-c", GTK3, kind, environment={"NO_AT_BRIDGE": "1"})
    scrim.wait(scrim.decisions)
    assert any(layer["kind"] == "title" for layer in scrim.output("layers")["layers"]) == framed


def test_buttons_and_the_wheel_can_be_bound(start, scaled):
    bindings = "Mod+MouseMiddle = window minimize\nMouseBack = workspace 5\n"
    scrim = start(config=f"{scaled}[bindings]\n{bindings}Mod+WheelDown = workspace next")
    under, user = Program(scrim.wire(), "under", size=(100, 100)), User(scrim)
    scrim.ctl("window", "move", "0,0")
    Program(scrim.wire(), "focused", size=(50, 50))
    user.click(20, 20, MIDDLE)
    assert len(under.pointer.heard("button")) == 2
    scrim.ctl("window", "focus", "--app-id", "focused")
    user.set(SUPER, True)
    user.click(20, 20, MIDDLE)
    assert scrim.window("under")["minimized"] and len(under.pointer.heard("button")) == 2
    for workspace, steps in (2, [(15, 1)]), (2, [(15, 0)] * 2), (3, [(15, 0)]):
        for value, discrete in steps:
            user.mouse.axis_discrete(0, 0, value, discrete)
            user.mouse.frame()
        user.wire.sync()
        assert scrim.output("outputs")["workspace"] == workspace
    user.set(SUPER, False)
    user.click(20, 20, BACK)
    assert scrim.output("outputs")["workspace"] == 5


def test_the_example_desktop_works_as_it_stands(start, folder, light):
    source = TOP / "examples/desktop"
    (folder / "desktop").mkdir()
    for path in source.iterdir():
        copy = folder / "desktop" / path.name.removesuffix(".in")
        copy.write_text(path.read_text().replace("@folder@", str(copy.parent)))
        copy.chmod(path.stat().st_mode)
    with Bus(folder / "bus") as bus:
        config = (
            folder / "desktop/scrim.ini"
        ).read_text() + f"[backlight]\ndevice = {light.folder}"
        scrim = start(
            "1280x720@500",
            config=config,
            environment={"DBUS_SESSION_BUS_ADDRESS": bus.address, "NO_AT_BRIDGE": "1"},
        )
        user = User(scrim)
        scrim.wait(lambda: user.box("waybar", "surface") and user.box("wallpaper", "surface"))

        def marked():
            columns = np.flatnonzero(matches(user.look([0, 0, 600, 30]), "#6c8ebf").any(axis=0))
            return columns[0] if len(columns) else None

        first = scrim.wait(marked)
        client = scrim.client("window a 100x100\nframe")
        scrim.ctl("workspace", 4)
        scrim.wait(lambda: (marked() or 0) > first + 10)
        client.run("window 'player<b>' 100x100 brightness=300\nframe")
        scrim.wait(lambda: matches(user.look([900, 0, 380, 30]), "#e08a2e", 30).any())
        feed = scrim.spawn(source / "status.sh", "brightness", stdout=subprocess.PIPE)
        line = json.loads(feed.stdout.readline())
        assert line["text"].endswith("%") and line["tooltip"] == "Held by player&lt;b&gt;"
