"""X11 programs."""

import os
import signal
from pathlib import Path

import pytest
from harness.pictures import crop, matches
from harness.control import until
from harness.x11 import X11, connect
from Xlib import X, Xatom

RED, GREEN = "#ff0000", "#00ff00"


@pytest.fixture
def scrim(start):
    return start("400x300@500,name=A", "400x300@500,name=B", config="[session]\nxwayland = on")


@pytest.fixture
def x11(scrim):
    return X11(scrim)


def titles(scrim):
    return [each["name"] for each in scrim.output("layers")["layers"] if each["kind"] == "title"]


def find_xwayland(scrim):
    """The process id of this session's own."""
    runtime = scrim.environment["XDG_RUNTIME_DIR"].encode()
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "comm").read_text() == "Xwayland\n":
                if runtime in (process / "environ").read_bytes():
                    return int(process.name)
        except OSError:
            pass  # it has ended
    return None


def test_xterm_starts_xwayland_and_gets_a_frame_and_keys(scrim):
    assert not find_xwayland(scrim)
    script = "read line; echo $line >typed"
    xterm = scrim.spawn("xterm", "-bg", "#301010", "-geometry", "30x8", "-e", "sh", "-c", script)
    box = scrim.wait(lambda: scrim.window("XTerm"))["box"]
    assert find_xwayland(scrim)
    scrim.wait(lambda: matches(crop(scrim.panel(), box), "#301010").mean() > 0.8)
    assert [layer["kind"] for layer in scrim.output("layers")["layers"]] == [
        "title",
        "surface",
        "border",
    ]
    scrim.client("key x\nkey 1\nkey Return")
    assert xterm.wait() == 0 and (scrim.folder / "typed").read_text() == "x1\n"


def test_a_menu_on_an_output_away_from_the_origin_is_at_its_anchor_and_clickable(scrim):
    server = connect(scrim.environment["DISPLAY"])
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


def test_a_hidden_window_gets_no_click(scrim, x11):
    visible = x11.show(RED)
    hidden = x11.show(GREEN)
    for hide in ("window workspace 2", "window minimize"):
        scrim.ctl("window", "focus", "--app-id", GREEN)
        scrim.ctl("window", "move", ",".join(map(str, scrim.window(RED)["box"][:2])))
        scrim.ctl(*hide.split())
        x11.until(lambda: x11.stack() == [hidden, visible])
        scrim.client("pointer to 200,150\npointer scroll 120")
        assert x11.next(X.ButtonPress).window == visible
        scrim.ctl("window", "workspace", "1", "--app-id", GREEN)


@pytest.mark.parametrize("which", ["CLIPBOARD", "PRIMARY"])
def test_a_new_xwayland_knows_all_that_the_last_one_did(scrim, which):
    flags = ["--primary"] * (which == "PRIMARY")
    scrim.spawn("wl-copy", "--foreground", *flags, "parcel")
    until(lambda: scrim.run("wl-paste", *flags, check=False).stdout == "parcel\n")
    for _ in range(2):
        x11 = X11(scrim)
        assert x11.paste(x11.show(RED), which) == b"parcel"
        x11.show(GREEN, kind="SPLASH")
        assert x11.property("_NET_WORKAREA") == [0, 0, 800, 300] and titles(scrim) == [RED]
        os.kill(find_xwayland(scrim), signal.SIGKILL)
        scrim.wait(lambda: not scrim.ctl("windows")["windows"])


@pytest.mark.parametrize(
    "takes_input, offered, kind, when",
    [
        (True, False, None, "at once"),  # passive
        (True, True, "UTILITY", "at once"),  # locally active
        (False, True, "NORMAL", "at once"),  # globally active
        (False, True, "UTILITY", "on a click"),
        (False, False, None, "never"),
        (True, False, "SPLASH", "on a click"),
        (True, False, "DOCK", "on a click"),
        (True, False, "NOTIFICATION", "on a click"),
        (False, False, "NOTIFICATION", "never"),
    ],
)
def test_when_a_window_takes_the_keyboard(scrim, x11, takes_input, offered, kind, when):
    editor = scrim.client("window editor 50x50 at=0,0\nframe\nforget editor")
    x11.show(RED, (100, 80, 200, 140), kind, takes_input, offered)
    editor.run(f"expect count editor {int(when == 'at once')} keyboard-leave")
    editor.run("pointer to 200,150\npointer click")
    editor.run(f"expect count editor {int(when != 'never')} keyboard-leave")
    if offered and not takes_input:
        assert x11.next(X.ClientMessage).data[1][0] == x11.atom("WM_TAKE_FOCUS")
    elif when != "never":
        x11.until(lambda: x11.server.get_input_focus().focus == x11.windows[0])


@pytest.mark.parametrize(
    "kind", ["SPLASH", "DOCK", "DESKTOP", "NOTIFICATION", "TOOLTIP", "POPUP_MENU"]
)
def test_only_a_programs_windows_get_a_frame(scrim, x11, kind):
    x11.show(RED, (20, 30, 100, 60), kind)
    box = [150, 120, 100, 60] if kind == "SPLASH" else [20, 30, 100, 60]
    assert [layer["box"] for layer in scrim.output("layers")["layers"]] == [box]


def test_a_dock_keeps_its_strut_free_and_a_desktop_stays_beneath(scrim, x11):
    window = x11.show(RED)
    desktop = x11.show("#0000ff", (0, 0, 400, 300), "DESKTOP")
    dock = x11.show(GREEN, (0, 270, 400, 30), "DOCK")
    dock.change_property(
        x11.atom("_NET_WM_STRUT_PARTIAL"), Xatom.CARDINAL, 32, [0, 0, 0, 30] + [0] * 8
    )
    x11.until(lambda: x11.property("_NET_WORKAREA") == [0, 0, 800, 270])
    x11.until(lambda: x11.stack() == [desktop, window, dock])
    assert scrim.output("outputs")["usable"] == [0, 0, 400, 270]
    scrim.ctl("window", "fullscreen", "on")
    x11.until(lambda: x11.stack() == [dock, desktop, window])
    scrim.wait(lambda: matches(scrim.panel(), RED).all())


def test_a_launcher_that_overrides_redirection_gets_and_regains_the_keyboard(scrim, x11):
    editor = scrim.client("window editor 50x50 at=300,200\nframe")
    launcher = x11.show(RED, (0, 0, 400, 30), override_redirect=True)
    assert launcher.grab_keyboard(True, X.GrabModeAsync, X.GrabModeAsync, X.CurrentTime) == 0
    x11.show(GREEN, (0, 30, 99, 99), override_redirect=True).unmap()
    x11.server.sync()
    scrim.wait(lambda: not matches(scrim.panel(), GREEN).any())
    editor.run("key a\npointer to 320,220\npointer click\nkey b")
    editor.run("pointer to 20,20\npointer click\nkey c")
    assert [x11.letter(x11.next(X.KeyPress)) for _ in range(2)] == ["a", "c"]
    editor.run("expect count editor 1 key * down\nexpect event editor key b down")


def test_a_window_is_whole_on_a_screen_wherever_it_asks_to_be(scrim, x11):
    window = x11.show(RED, (0, 0, 1800, 1000))
    x11.until(lambda: window.get_geometry().width == 396)
    assert x11.box(window)[1] + x11.box(window)[3] == 298
    window.configure(x=700, y=290, width=200, height=100)
    x11.until(lambda: x11.box(window) == [598, 198, 200, 100])
    assert scrim.window(RED)["output"] == "B"


def test_a_window_on_an_output_at_a_negative_position_gets_its_clicks(scrim, x11):
    window = x11.show(RED)
    scrim.ctl("output", "set", "B", "position", "0,0")
    scrim.ctl("output", "set", "A", "position", "-400,-100")
    scrim.ctl("window", "move", "-300,-50")
    x11.until(lambda: x11.box(window)[:2] == [100, 50] and x11.root.get_geometry().height == 400)
    menu = x11.show(GREEN, (110, 60, 20, 20), override_redirect=True)
    assert matches(crop(scrim.panel(), [110, 60, 20, 20]), GREEN).all()
    for point, expected in ("-270,-10", (window, 30, 40)), ("-285,-33", (menu, 5, 7)):
        scrim.client(f"pointer to {point}\npointer click")
        event = x11.next(X.ButtonPress)
        assert (event.window, event.event_x, event.event_y) == expected


def test_wtypes_keymap_stays_until_another_keyboard_speaks(scrim, x11):
    hands = scrim.client("key Shift")
    window = x11.show(RED)
    x11.until(lambda: x11.server.get_input_focus().focus == window)
    scrim.run("wtype", "hello")
    scrim.ctl("sync")
    presses = [x11.next(X.KeyPress) for _ in "hello"]
    assert "".join(map(x11.letter, presses)) == "hello"
    hands.run("key q")
    assert x11.letter(x11.next(X.KeyPress)) == "q"


def test_java_is_told_that_windows_are_not_reparented(scrim):
    os.mkfifo(scrim.folder / "told")
    scrim.ctl("exec", f"echo $_JAVA_AWT_WM_NONREPARENTING >{scrim.folder}/told")
    assert (scrim.folder / "told").read_text() == "1\n"


def test_a_window_that_is_mapped_again_has_the_focus_again(scrim, x11):
    x11.show(GREEN)
    window = x11.show(RED)
    scrim.client("window editor 50x50 at=0,0\nframe").run("ctl window minimize --app-id " + GREEN)
    for _ in range(2):
        scrim.ctl("window", "focus", "--app-id", RED)
        x11.until(lambda: x11.server.get_input_focus().focus == window)
        window.unmap()
        x11.server.sync()
        scrim.wait(lambda: not scrim.window(RED))
        window.map()
        x11.server.sync()
        scrim.wait(lambda: scrim.window(RED))


@pytest.mark.parametrize("change", ["workspace 1", "window fullscreen on"])
def test_a_dock_that_was_clicked_gives_the_keyboard_back(scrim, x11, change):
    editor = scrim.client("window editor 50x50 at=0,0\nframe")
    x11.show(GREEN, (0, 270, 400, 30), "DOCK")
    editor.run(
        f"pointer to 20,280\npointer click\nctl {change}\nkey a\nexpect event editor key a down"
    )


def test_a_program_that_insists_on_its_size_gets_it_in_the_end(scrim, x11):
    window = x11.show(RED)
    for _ in range(5):
        window.configure(width=900, height=700)
    x11.until(lambda: x11.box(window)[2:] == [900, 700])
