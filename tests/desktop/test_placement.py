"""Where windows and menus may be."""

import pytest
from harness.pictures import matches
from harness.seat import Program, is_dismissed

BAR = "layer bar {} anchor={} layer=top color=#0000ff exclusive={}\nframe"


def is_whole(scrim, name):
    window = scrim.window(name)
    (output,) = [
        each for each in scrim.ctl("outputs")["outputs"] if each["name"] == window["output"]
    ]
    (x, y, width, height), (left, top, room_width, room_height) = window["box"], output["usable"]
    return left <= x <= left + room_width - width and top <= y <= top + room_height - height


@pytest.mark.parametrize(
    "size, anchor, at",
    [
        ("0x40", "bottom+left+right", "300,400"),
        ("0x40", "top+left+right", "300,-30"),
        ("40x0", "right+top+bottom", "560,100"),
    ],
)
def test_a_menu_keeps_clear_of_bars(scrim, size, anchor, at):
    client = scrim.client(BAR.format(size, anchor, 40))
    client.run("window a 400x300 state=maximized\nframe 2")
    client.run(f"popup menu 200x200 parent=a at={at} color=#ff0000\nframe")
    assert matches(scrim.panel(), "#ff0000").sum() == 200 * 200


def test_a_menu_with_the_keyboard_is_above_a_dock_that_reserves_nothing(scrim):
    client = scrim.client(BAR.format("0x40", "bottom+left+right", 0))
    client.run("window a 400x300 at=10,150\nframe\npointer to 20,160\npointer click")
    client.run("popup menu 200x200 parent=a at=100,250 grab=on color=#ff0000\nframe")
    assert matches(scrim.panel(), "#ff0000")[280:, 110:310].all()
    client.run("pointer to 120,470\npointer click\nexpect event menu button left down")


def test_when_its_output_shrinks_a_menu_moves_or_else_closes(scrim):
    program = Program(scrim.wire(), "a", size=(100, 100))
    scrim.ctl("window", "move", "0,0")
    movable = program.popup(at=(90, 90), size=(300, 300), reactive=True)
    fixed = program.popup(program.keyboard.heard("enter")[-1][0], at=(90, 90), size=(300, 300))
    scrim.ctl("output", "set", "HEADLESS-1", "mode", "360x340")
    scrim.ctl("sync")
    assert movable.role.heard("configure")[-1] == (60, 40, 300, 300) and is_dismissed(fixed)


@pytest.mark.parametrize("decorated", ["off", "on"])
def test_a_window_that_opens_too_large_is_shrunk(scrim, decorated):
    client = scrim.client(BAR.format("0x30", "top+left+right", 30))
    client.run(f"window a 1000x900 decorated={decorated}\nframe\nframe")
    assert is_whole(scrim, "a") and scrim.window("a")["box"][2] >= 636


def test_one_that_cannot_shrink_shows_its_top_left(scrim):
    program = Program(scrim.wire(), "a")
    program.window.toplevel.set_min_size(800, 100)
    program.wire.show(program.window, 800, 100)
    assert scrim.window("a")["box"] == [0, 165, 800, 100]


def test_one_that_grows_moves_to_stay_whole(scrim):
    scrim.client("window a 200x100\nframe\nset a size=600x400\nframe")
    assert scrim.window("a")["box"] == [40, 80, 600, 400]


@pytest.mark.parametrize(
    "change",
    ["output set A scale 2", "output set A transform 90", "display remove A", "window output B"],
)
def test_it_is_whole_after_its_output_changes(start, change):
    scrim = start("640x480@500,name=A", "300x200@500,name=B")
    client = scrim.client(f"window a 500x400 at=130,70\nframe\nctl {change}\nframe")
    client.run("frame")
    assert is_whole(scrim, "a")


def test_the_user_may_leave_one_over_the_edge(scrim):
    client = scrim.client("window a 900x200 at=-100,400\nframe")
    client.run(BAR.format("0x30", "top+left+right", 30) + "\nframe")
    assert scrim.window("a")["box"] == [-100, 400, 900, 200]


@pytest.mark.parametrize(
    "squeeze, release",
    [
        (BAR.format("0x300", "bottom+left+right", 300), "destroy bar"),
        ("ctl output set HEADLESS-1 scale 2", "ctl output set HEADLESS-1 scale 1"),
    ],
)
def test_it_gets_its_size_back_when_there_is_room_again(scrim, squeeze, release):
    client = scrim.client(f"window a 500x400\nframe\n{squeeze}\nframe\nframe")
    assert is_whole(scrim, "a")
    client.run(f"{release}\nframe\nframe")
    assert scrim.window("a")["box"] == [70, 40, 500, 400]
