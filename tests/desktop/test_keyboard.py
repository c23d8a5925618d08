"""Layouts, keymaps and input methods."""

import mmap

import pytest
from harness.locker import Locker
from harness.seat import CTRL, KEY_A, KEY_Q, MASKS, SHIFT, SUPER, InputMethod, Keyboard, Program

KEY_2, KEY_7 = 3, 8


def workspace(scrim):
    return scrim.output("outputs")["workspace"]


def keymap_of(program):
    _, fd, size = program.keyboard.heard("keymap")[-1]
    return mmap.mmap(fd, size, mmap.MAP_PRIVATE, mmap.PROT_READ).read().decode()


@pytest.mark.parametrize("symbols", ["fr", "be", "cz", "ru", "ru+us:2"])
def test_the_workspace_keys_work_whatever_the_top_row_types(scrim, symbols):
    Program(scrim.wire(), "editor")
    keyboard = Keyboard(scrim.wire(), symbols)
    keyboard.tap(SUPER, SHIFT, KEY_2)
    assert (scrim.window("editor")["workspace"], workspace(scrim)) == (2, 1)
    keyboard.tap(SUPER, KEY_2)
    assert workspace(scrim) == 2


@pytest.mark.parametrize("keys", ["Mod+slash", "Mod+Shift+slash", "Mod+/"])
def test_a_binding_on_a_shifted_symbol(start, keys):
    scrim = start(config=f"[bindings]\n{keys} = workspace 5")
    Keyboard(scrim.wire(), "latam").tap(SUPER, SHIFT, KEY_7)
    assert workspace(scrim) == 5


def test_a_latin_key_means_what_it_says(scrim):
    editor = Program(scrim.wire(), "editor")
    french = Keyboard(scrim.wire(), "us+fr:2", group=1)
    french.tap(SUPER, KEY_Q)  # it types a
    assert not editor.window.toplevel.heard("close")
    french.tap(SUPER, KEY_A)
    assert editor.window.toplevel.heard("close")


def test_the_codes_that_wtype_makes_up_are_not_places_on_a_keyboard(scrim):
    scrim.run("wtype", "-M", "logo", "xyzw")
    assert workspace(scrim) == 1
    scrim.run("wtype", "-M", "logo", "3")
    assert workspace(scrim) == 3


def test_a_keymap_comes_first_even_with_no_keyboard(scrim):
    editor = Program(scrim.wire(), "editor")
    editor.wire.sync()
    assert [event[0] for event in editor.keyboard.events] == [
        "keymap",
        "repeat_info",
        "enter",
        "modifiers",
    ]
    scrim.reload("[keyboard]\nlayout = de")
    assert '"German"' in keymap_of(editor)


@pytest.mark.parametrize(
    "environment, config, name, complaint",
    [
        ({"XKB_DEFAULT_LAYOUT": "fr"}, "", "French", ""),
        ({"XKB_DEFAULT_LAYOUT": "fr"}, "layout = de", "German", ""),
        ({"XKB_DEFAULT_LAYOUT": "de"}, "variant = nodeadkeys", "German (no dead keys)", ""),
        ({}, "variant = dvorak", "English (Dvorak)", ""),
        ({}, "variant = nodeadkeys", "English (US)", "us has no variant nodeadkeys"),
        ({"XKB_DEFAULT_LAYOUT": "uk"}, "", "English (US)", "XKB_DEFAULT_LAYOUT=uk"),
        ({"XKB_DEFAULT_RULES": "none"}, "layout = de", "German", "XKB_DEFAULT_RULES=none"),
    ],
)
def test_the_keymaps_sources(start, environment, config, name, complaint):
    scrim = start(config="[keyboard]\n" + config, environment=environment)
    assert f'"{name}"' in keymap_of(Program(scrim.wire()))
    log = scrim.log.read_text()
    assert complaint in log if complaint else not log


@pytest.mark.parametrize("end", ["release", "lock"])
def test_no_modifier_sticks_when_an_input_methods_grab_ends(scrim, end):
    editor, keyboard = Program(scrim.wire(), "editor"), Keyboard(scrim.wire())
    method = InputMethod(scrim.wire())
    method.take()
    keyboard.set(SUPER, True)
    method.echo()
    assert editor.modifiers() == MASKS[SUPER]
    locker = Locker(scrim.wire()) if end == "lock" else method.release()
    keyboard.set(SUPER, False)
    if locker:
        locker.unlock()
    keyboard.tap(KEY_Q)
    method.echo()
    assert not editor.window.toplevel.heard("close")
    assert editor.modifiers() == 0 and editor.keys()[-1] == KEY_Q


def test_both_ends_are_told_when_a_grab_begins_with_a_modifier_held(scrim):
    editor, keyboard = Program(scrim.wire(), "editor"), Keyboard(scrim.wire())
    method = InputMethod(scrim.wire())
    keyboard.set(CTRL, True)
    method.take()
    assert method.grab.heard("keymap") and method.grab.heard("repeat_info") == [(25, 500)]
    assert method.grab.heard("modifiers")[-1][1] == MASKS[CTRL]
    keyboard.set(CTRL, False)
    assert editor.modifiers() == method.grab.heard("modifiers")[-1][1] == 0


def test_a_late_echo_does_not_reach_the_locker(scrim):
    Program(scrim.wire(), "editor")
    keyboard, method = Keyboard(scrim.wire()), InputMethod(scrim.wire())
    method.take()
    keyboard.tap(KEY_A)
    locker = Locker(scrim.wire())
    locker.cover()
    keyboard.tap(KEY_Q)
    assert method.echo() == [KEY_A] and locker.keys() == [KEY_Q]
