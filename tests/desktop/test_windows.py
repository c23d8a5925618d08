"""Placement, states, decorations, focus order, workspaces and rules."""

import pytest
from harness.pictures import crop, matches
from harness.seat import focused

FRAME = "[appearance]\nfocused-border = #ff0000\nfocused-title = #00ff00\nfocused-text = #0000ff\n"


def order(scrim):
    return [window["app_id"] for window in scrim.ctl("windows")["windows"]]


def test_windows_open_in_the_middle_and_never_exactly_on_each_other(scrim):
    scrim.client("window a 200x100\nframe\nwindow b 200x100\nframe")
    assert scrim.window("a")["box"] == [220, 190, 200, 100]
    assert scrim.window("b")["box"] == [252, 222, 200, 100]


def test_a_dialog_stays_above_its_parent_and_follows_it(scrim):
    client = scrim.client(
        """
        window main 300x200 at=20,20
        frame
        window dialog 100x60 parent=main
        frame
        window other 50x50
        frame
        ctl window focus --app-id main
        """
    )
    assert scrim.window("dialog")["box"] == [120, 90, 100, 60]
    assert order(scrim) == ["other", "main", "dialog"]
    client.run("ctl window workspace 3 --app-id main\nexpect layers other:rounded")
    assert scrim.window("dialog")["workspace"] == 3


@pytest.mark.parametrize(
    "enter, leave, state, box",
    [
        ("key Super+Up", "key Super+Up", "maximized", [0, 30, 640, 450]),
        ("set a state=maximized", "set a state=normal", "maximized", [0, 30, 640, 450]),
        ("key Super+f", "key Super+f", "fullscreen", [0, 0, 640, 480]),
        ("set a state=fullscreen", "set a state=normal", "fullscreen", [0, 0, 640, 480]),
        ("key Super+Left", "key Super+Down", "left", [0, 30, 320, 450]),
        ("key Super+Right", "key Super+Down", "right", [320, 30, 320, 450]),
    ],
)
def test_states_and_the_way_back(scrim, enter, leave, state, box):
    client = scrim.client(
        "layer bar 0x30 anchor=top exclusive=30\nwindow a 200x100 at=50,60\nframe"
    )
    client.run(f"{enter}\nframe 3")
    assert (scrim.window("a")["state"], scrim.window("a")["box"]) == (state, box)
    assert (("bar", "device") in scrim.decisions()) == (state != "fullscreen")
    client.run(f"{leave}\nframe 3")
    assert (scrim.window("a")["state"], scrim.window("a")["box"]) == (
        "floating",
        [50, 60, 200, 100],
    )


def test_dragging_to_an_edge_snaps(scrim):
    scrim.client(
        """
        window a 200x100 at=200,200 on-press=move
        frame
        pointer to 250,250
        pointer down
        ctl sync
        pointer to 0,250
        pointer up
        frame 3
        expect answer windows /windows/0/box [0,0,320,480]
        """
    )


def test_alt_tab_goes_by_recent_use_and_brings_back_a_minimised_window(scrim):
    client = scrim.client("\n".join(f"window {name} 90x90\nframe" for name in "abc"))
    client.run("key Alt+Tab")
    assert focused(scrim) == "b"
    client.run("key Alt+Tab")
    assert focused(scrim) == "c"
    client.run("key Alt down\nkey Tab\nkey Tab\nkey Alt up")
    assert focused(scrim) == "a"
    client.run("key Super+m\nexpect layer a hidden")
    assert focused(scrim) == "c" and scrim.window("a")["minimized"]
    client.run("key Alt+Tab\nexpect layer a rounded")


def test_alt_tab_changes_only_the_window_that_it_ends_on(scrim):
    client = scrim.client("\n".join(f"window {name} 90x90\nframe" for name in "abcd"))
    client.run("ctl window minimize --app-id c\nkey Alt down\nkey Tab")
    assert scrim.decisions()[-1][0] == "c"
    client.run("key Tab")
    assert [name for name, _ in scrim.decisions()] == ["a", "d", "b"]
    client.run("key Tab\nkey Alt up")
    assert order(scrim) == ["b", "c", "d", "a"] and scrim.window("c")["minimized"]
    assert [name for name, _ in scrim.decisions()] == ["b", "d", "a"]


def test_each_output_has_its_own_workspaces(start):
    scrim = start("320x240@500,name=A", "320x240@500,name=B")
    scrim.client(
        """
        window right 50x50 at=400,50
        frame
        window left 50x50 at=50,50
        frame
        key Super+2
        expect layers output=A
        expect layers right:rounded output=B
        expect event left keyboard-leave
        key Super+Ctrl+Left
        expect layers left:rounded output=A
        key Super+o
        expect layers output=A
        expect answer windows /windows/1/output B
        """
    )


def test_a_decorated_window_has_a_title_a_border_and_buttons(start, renderer):
    scrim = start(config=FRAME, renderer=renderer)
    client = scrim.client("window a 300x200 at=100,100 decorated=on title=Hello\nframe 2")
    boxes = {layer["kind"]: layer["box"] for layer in scrim.output("layers")["layers"]}
    _, top, _, height = boxes["title"]
    assert boxes["border"] == [98, top - 2, 304, height + 204]
    picture = scrim.panel()
    assert matches(picture[200, [98, 99, 400, 401]], "#ff0000").all()
    assert matches(picture[top - 2, 98], "#000000")  # rounded
    title = crop(picture, boxes["title"])
    assert matches(title, "#00ff00").mean() > 0.8 and matches(title[:, 20:200], "#0000ff", 90).any()

    client.run(f"pointer to 200,{top + 5}\npointer down\npointer by 10,20\npointer up\nframe")
    client.run("pointer to 411,319\npointer down\npointer by 20,10\nframe 2\npointer up\nframe 2")
    assert scrim.window("a")["box"] == [110, 120, 320, 210]
    client.run(f"pointer to {430 - height // 2},110\npointer click\nexpect event a close")
    client.run(f"pointer to {430 - height * 3 // 2},110\npointer click\nframe 3")
    assert scrim.window("a")["box"] == [0, height, 640, 480 - height]


def test_a_title_is_drawn_as_text_whatever_it_holds(scrim):
    title = "<b>&\x1b" + "m" * 2000
    scrim.client(f"window a 300x200 decorated=on title={title}\nframe 2\nexpect same-picture")
    assert scrim.window("a")["title"].startswith("<b>&\x1bm")


def test_only_a_token_from_input_takes_the_focus(scrim):
    wire = scrim.wire()
    keyboard = wire["wl_seat"].get_keyboard()
    first, second = wire.window("first"), wire.window("second")

    def activate(serial=None):
        token = wire["xdg_activation_v1"].get_activation_token()
        if serial:
            token.set_serial(serial, wire["wl_seat"])
            token.set_surface(second)
        token.commit()
        wire["xdg_activation_v1"].activate(*token.wait("done"), first)
        wire.sync()

    activate()
    assert focused(scrim) == "second" and scrim.window("first")["urgent"]
    scrim.client("key a")
    activate(keyboard.wait("key")[0])
    assert focused(scrim) == "first" and not scrim.window("first")["urgent"]


def test_a_window_of_another_client_can_be_made_a_parent(scrim):
    owner, portal = scrim.wire(), scrim.wire()
    (handle,) = owner["zxdg_exporter_v2"].export_toplevel(owner.window("main")).wait("handle")
    portal["zxdg_importer_v2"].import_toplevel(handle).set_parent_of(portal.window("chooser"))
    portal.sync()
    assert scrim.window("chooser")["parent"] == scrim.window("main")["id"]


def test_rules_match_and_follow_changes(start):
    scrim = start(
        config="""
        [rule square]
        app-id = term*
        corner-radius = 0
        [rule secret]
        title = *private*
        opacity = 50%
        [rule mail]
        app-id = mail
        workspace = 4
        [rule glass]
        namespace = bar
        blur-radius = 10
        [rule games]
        fullscreen = on
        planes = off
        """
    )
    scrim.client(
        """
        window terminal 100x100 at=0,0 color=#ffffff
        window mail 100x100
        layer bar 50x50 at=500,400 color=#00000080
        frame
        expect layers terminal:device bar:blur
        set terminal title=a-private-page
        frame
        expect layer terminal opacity
        expect panel 50,50 #808080 1
        set terminal title=public state=fullscreen
        frame 3
        expect layers terminal:disabled
        """
    )
    assert scrim.window("mail")["workspace"] == 4
