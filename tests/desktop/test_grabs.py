"""Who may grab the seat or take the focus, and what ends a grab."""

import pytest
from harness.locker import Locker
from harness.paths import TOP
from harness.pictures import matches
from harness.seat import KEY_A, Program, focused, is_dismissed, sandboxed


@pytest.fixture
def hands(scrim):
    return scrim.client("pointer to 630,470\nkey Shift")


@pytest.fixture
def editor(scrim, hands):
    program = Program(scrim.wire(), "editor")
    scrim.ctl("window", "move", "0,0")
    return program


@pytest.fixture
def stranger(scrim, editor):
    program = Program(sandboxed(scrim), "stranger")
    scrim.ctl("window", "move", "300,0")
    return program


def press(hands, program, action="down"):
    """Returns the serial."""
    hands.run(f"pointer to {50 if program.name == 'editor' else 350},100\npointer {action}")
    return program.clicks()[-1]


def is_dragging(scrim):
    return any(name == "drag-icon" for name, _ in scrim.decisions())


@pytest.mark.parametrize("with_source", [True, False])
def test_a_menu_cannot_strand_a_drag(scrim, hands, editor, stranger, with_source):
    serial = press(hands, stranger)
    stranger.drag(serial, with_source)
    assert is_dismissed(stranger.popup(0)) and is_dismissed(stranger.popup(serial))
    assert is_dragging(scrim)
    hands.run("pointer up")
    assert is_dismissed(stranger.popup(0)) and not is_dragging(scrim)
    hands.run("ctl window focus --app-id editor\nkey a")
    assert editor.keys() == [KEY_A] and not stranger.keys()
    Locker(scrim.wire()).cover()
    stranger.set_cursor(1024, 0xFFFF00FF)
    assert not matches(scrim.panel(), "#ff00ff").any()


def test_a_second_drag_is_refused_and_leaves_the_first(scrim, hands, stranger):
    serial = press(hands, stranger)
    first = stranger.drag(serial)
    stranger.drag(serial, with_source=False)
    assert stranger.drag(serial).heard("cancelled")
    assert is_dragging(scrim) and not first.heard("cancelled")


def test_a_lock_takes_the_cursor_from_a_drag(scrim, hands, stranger):
    source = stranger.drag(press(hands, stranger))
    stranger.set_cursor(1024, 0xFFFF00FF)
    assert matches(scrim.panel(), "#ff00ff").any()
    Locker(scrim.wire()).lock.wait("locked")
    assert source.heard("cancelled") and not matches(scrim.panel(), "#ff00ff").any()


@pytest.mark.parametrize("change", ["window focus --app-id editor", "workspace 2"])
@pytest.mark.parametrize("grab", ["menu", "drag", "move"])
def test_a_change_of_focus_ends_each_kind_of_grab(scrim, hands, stranger, grab, change):
    serial = press(hands, stranger)
    menu = grab == "menu" and stranger.popup(serial)
    if grab == "drag":
        stranger.drag(serial)
    if grab == "move":
        stranger.window.toplevel.move(stranger.seat, serial)
        stranger.wire.sync()
    hands.run(f"ctl {change}\npointer by 20,20")
    assert not menu or is_dismissed(menu)
    assert not is_dragging(scrim) and scrim.window("stranger")["box"][:2] == [300, 0]


def test_a_menu_outlasts_a_drag_that_began_in_its_client(scrim, hands, editor):
    menu = editor.popup(press(hands, editor, "click"))
    editor.drag(press(hands, editor))
    assert is_dragging(scrim)
    hands.run("pointer up")
    assert not is_dismissed(menu)
    hands.run("pointer to 600,400\npointer click")
    assert len(menu.role.heard("popup_done")) == 1


def test_a_key_released_during_a_drag_is_not_left_down(hands, editor):
    hands.run("key Ctrl down")
    editor.drag(press(hands, editor))
    hands.run("key Ctrl up")
    assert editor.modifiers() == 0 and editor.keyboard.heard("key")[-1][3] == 0


def test_a_client_with_no_window_cannot_swallow_a_click(scrim, hands, editor):
    assert is_dismissed(Program(sandboxed(scrim)).popup(0))
    hands.run("pointer to 50,100\npointer click")
    assert len(editor.clicks()) == 1


def test_nor_can_one_that_was_only_given_the_keyboard(hands, editor, stranger):
    menu = stranger.popup(stranger.keyboard.heard("enter")[-1][0])
    hands.run("pointer to 50,100\npointer click")
    assert is_dismissed(menu) and len(editor.clicks()) == 1


def test_a_serial_is_stale_once_the_user_has_turned_elsewhere(hands, editor, stranger):
    old = press(hands, stranger, "click")
    fresh = press(hands, editor, "click")
    menu = editor.popup(fresh)
    assert is_dismissed(stranger.popup(old)) and is_dismissed(stranger.popup(fresh))
    assert not is_dismissed(menu)


@pytest.mark.parametrize("hoarded", [False, True])
def test_a_window_cannot_come_back_from_another_workspace(scrim, hands, stranger, hoarded):
    serial = press(hands, stranger, "click")
    token = hoarded and stranger.token(serial)
    scrim.ctl("workspace", 2)
    stranger.activate(token or stranger.token(serial))
    assert scrim.output("outputs")["workspace"] == 2 and scrim.window("stranger")["urgent"]


def test_nor_can_it_by_opening_another_to_get_a_serial(scrim, stranger):
    scrim.ctl("workspace", 2)
    stranger.wire.window("dot", 1, 1)
    stranger.activate(stranger.token(stranger.keyboard.heard("enter")[-1][0]))
    assert scrim.output("outputs")["workspace"] == 2


def test_a_launchers_token_outlasts_the_launcher(scrim, hands, editor, stranger):
    launcher = Program(scrim.wire(), "launcher")
    hands.run("key Return")
    token = launcher.token(launcher.keyboard.wait("key")[0])
    launcher.wire.close()
    scrim.wait(lambda: focused(scrim) == "stranger")
    editor.activate(token)
    assert focused(scrim) == "editor"


def test_while_locked_the_keyboard_is_on_the_output_where_the_user_acts(start):
    scrim = start("320x240@500", "320x240@500")
    hands = scrim.client("pointer to 10,10")
    locker = Locker(scrim.wire())
    left, right = locker.cover(0), locker.cover(1)
    for x, surface in (400, right), (20, left):
        hands.run(f"pointer to {x},10")
        assert locker.keyboard.heard("enter")[-1][1] is surface


def test_every_swayidle_example_locks_before_sleep():
    pages = [TOP / "README.md", *TOP.glob("docs/*.md"), *TOP.glob("docs/man/*")]
    lines = [
        line for page in pages for line in page.read_text().splitlines() if "= swayidle" in line
    ]
    assert lines and all("swayidle -w " in line for line in lines)
    assert all("before-sleep 'swaylock -f'" in line for line in lines)
