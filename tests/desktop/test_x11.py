"""X11 programs."""

from pathlib import Path

import pytest
from harness.pictures import crop, matches
from Xlib import X, display


@pytest.fixture
def scrim(start):
    return start("400x300@500,name=A", "400x300@500,name=B", config="[session]\nxwayland = on")


def has_xwayland(scrim):
    runtime = scrim.environment["XDG_RUNTIME_DIR"].encode()
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "comm").read_text() == "Xwayland\n":
                if runtime in (process / "environ").read_bytes():
                    return True
        except OSError:
            pass  # it has ended
    return False


def test_xterm_starts_xwayland_and_gets_a_frame_and_keys(scrim):
    assert not has_xwayland(scrim)
    script = "read line; echo $line >typed"
    xterm = scrim.spawn("xterm", "-bg", "#301010", "-geometry", "30x8", "-e", "sh", "-c", script)
    box = scrim.wait(lambda: scrim.window("XTerm"))["box"]
    assert has_xwayland(scrim)
    scrim.wait(lambda: matches(crop(scrim.panel(), box), "#301010").mean() > 0.8)
    assert [layer["kind"] for layer in scrim.output("layers")["layers"]] == [
        "title",
        "surface",
        "border",
    ]
    scrim.client("key x\nkey 1\nkey Return")
    assert xterm.wait() == 0 and (scrim.folder / "typed").read_text() == "x1\n"


def test_a_menu_on_an_output_away_from_the_origin_is_at_its_anchor_and_clickable(scrim):
    server = display.Display(scrim.environment["DISPLAY"])
    root = server.screen().root

    def create(x, y, width, height, **options):
        window = root.create_window(x, y, width, height, 0, X.CopyFromParent, **options)
        window.set_wm_class("program", "Program")
        window.map()
        server.sync()
        return window

    main = create(0, 0, 200, 150, background_pixel=0xFFFFFF, event_mask=X.StructureNotifyMask)
    scrim.wait(lambda: scrim.window("Program"))
    scrim.ctl("window", "move", "500,80")
    while (anchor := root.translate_coords(main, 30, 20)).x < 400:
        server.next_event()
    options = {"override_redirect": True, "event_mask": X.ButtonPressMask}
    menu = create(anchor.x, anchor.y, 60, 40, background_pixel=0x00FF00, **options)
    scrim.wait(
        lambda: matches(crop(scrim.panel("--output", "B"), [130, 100, 60, 40]), "#00ff00").all()
    )

    scrim.client("pointer to 535,107\npointer click")
    while (event := server.next_event()).type != X.ButtonPress:
        pass
    assert (event.window, event.event_x, event.event_y) == (menu, 5, 7)
    server.close()


def test_scrim_itself_in_an_x11_window(scrim, start):
    guest = start(flags=[], home="guest", environment={"DISPLAY": scrim.environment["DISPLAY"]})
    client = guest.client("window a 50x50 state=fullscreen color=#ff0000\nframe 2")
    client.run("expect layers a:unsupported")
    scrim.wait(lambda: matches(scrim.panel(), "#ff0000").mean() > 0.8)
    scrim.play("key Shift\npointer to 100,100\npointer click")
    client.run("wait event a button left down")
