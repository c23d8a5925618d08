"""Notices, the sheet of keys, menus, the Alt+Tab list and the preview of a snap."""

import shutil

import numpy as np
import pytest
from harness.control import until
from harness.locker import Locker
from harness.paths import BUILD
from harness.pictures import difference, matches
from harness.seat import Program
from harness.user import LEFT, RIGHT, User

ON = "[osd]\nnotices = on\nwindow-list = on\nsnap-preview = on\nmenus = on\nnotice-time = 3600000\n"
ESC, TWO, TAB, ENTER, A, ALT, F1, F2, F3, UP, DOWN = 1, 3, 15, 28, 30, 56, 59, 60, 61, 103, 108
SUPER, BRIGHTER, D = 125, 225, 32
PANEL, HEADING = "#2e343f", "#39455a"


@pytest.fixture(params=[1, 1.5])
def desk(start, request):
    def desk(config="", **options):
        size = f"{int(800 * request.param)}x{int(600 * request.param)}@500"
        config = f"[output *]\nscale = {request.param}\n{ON}{config}"
        scrim = start(size, config=config, **options)
        return scrim, User(scrim)

    return desk


def has_text(picture):
    return (picture.min(axis=-1) > 180).sum() > 30


def selected_rows(user, name, count, heading=False):
    x = user.box(name)[0] + 4
    pixels = [user.look([x, user.row(name, i, heading)[1], 2, 2]) for i in range(count)]
    return [i for i, pixel in enumerate(pixels) if not matches(pixel, PANEL).all()]


def test_a_headless_run_shows_none_of_it(start):
    scrim = start(config=None)
    user = User(scrim)
    user.tap(SUPER, TWO)
    user.click(100, 100, RIGHT)
    scrim.client("window a 200x100 decorated=on\nframe")
    kinds = [layer["kind"] for layer in scrim.output("layers")["layers"]]
    assert [kind for kind in kinds if kind != "cursor"] == ["title", "surface", "border"]


def test_the_keys_show_at_a_start_with_no_config_of_the_users(nest):
    scrim = nest(config=None)
    user = User(scrim)
    x, y, width, height = user.box("keys")
    assert x > 0 and y > 0 and x + width < 800 and y + height < 600
    assert has_text(user.look([x, y + 30, width, height - 30]))
    scrim.client("window a 100x100\nframe")
    assert not user.box("keys")
    scrim.ctl("quit")
    scrim.process.wait()
    assert not User(nest(config="", home="configured")).box("keys")


def test_the_sheet_has_the_present_keys_and_goes_at_a_key_or_a_click(desk):
    scrim, user = desk()
    program = Program(scrim.wire(), "a", size=(790, 590))
    user.tap(SUPER, F1)
    before = user.look(user.box("keys"))
    assert matches(before, PANEL).mean() > 0.6 and has_text(before)
    user.tap(ESC)
    assert not user.box("keys") and program.keys() == [SUPER]
    user.tap(SUPER, F1)
    user.tap(A)
    assert not user.box("keys") and program.keys()[-1] == A
    scrim.reload(scrim.config.read_text() + "[bindings]\nMod+x = exec true\n")
    scrim.ctl("keys")
    assert not np.array_equal(before, user.look(user.box("keys")))
    user.click(400, 300)
    assert not user.box("keys") and not program.clicks()


def test_the_sheet_leaves_out_a_key_that_another_binding_has_taken(start):
    scrim = start("800x2000@500", config="[keyboard]\nmodifier = alt")
    user = User(scrim)
    scrim.ctl("keys")
    height = user.box("keys")[3]
    scrim.reload("[keyboard]\nmodifier = alt\n[bindings]\nAlt+F2 = quit\nMod+F4 = quit")
    scrim.ctl("keys")
    assert user.box("keys")[3] == height
    user.tap(ALT, TWO)
    assert not user.box("keys")


@pytest.mark.parametrize("way", ["click", "drag", "keys"])
def test_the_menu_of_the_desktop_starts_a_terminal(desk, way):
    scrim, user = desk("[session]\nterminal = foot --app-id=chosen cat")
    if way == "keys":
        user.tap(SUPER, F2)
        user.tap(UP)
        assert selected_rows(user, "menu", 5) == [4]
        user.tap(DOWN)
        user.tap(ENTER)
    else:
        user.move(790, 590)
        user.button(RIGHT, True)
        x, y, width, height = user.box("menu")
        assert x + width < 790 and y + height < 590 and has_text(user.look([x, y, width, height]))
        if way == "click":
            user.button(RIGHT, False)
        user.move(*user.row("menu", 0))
        assert selected_rows(user, "menu", 5) == [0]
        user.click(*user.row("menu", 0)) if way == "click" else user.button(RIGHT, False)
    scrim.wait(lambda: scrim.window("chosen"))
    assert not user.box("menu")


def test_the_rest_of_the_desktops_menu(start):
    scrim = start("800x600@500", config=ON + "[session]\nlauncher = foot --app-id=chosen cat")
    user = User(scrim)

    def choose(index):
        user.click(5, 5, RIGHT)
        user.click(*user.row("menu", index))

    choose(2)
    assert user.box("keys")
    with scrim.watch() as events:
        choose(3)
        events.until(lambda event: event["event"] == "reload")
    choose(1)
    scrim.wait(lambda: scrim.window("chosen"))
    user.click(5, 5, RIGHT)
    user.move(*user.row("menu", 4))
    user.button(LEFT, True)
    user.mouse.button(0, LEFT, False)
    assert scrim.process.wait() in (0, 128 + 15)


def test_a_menu_has_the_input_until_something_ends_it(desk):
    scrim, user = desk()
    program = Program(scrim.wire(), "a")
    endings = [
        lambda: user.tap(ESC),
        lambda: user.click(480, 360),
        lambda: scrim.ctl("output", "set", "HEADLESS-1", "position", "0,0"),
        lambda: scrim.ctl("reload"),
        lambda: Locker(scrim.wire()).lock.wait("locked"),
    ]
    for end in endings:
        user.click(10, 10, RIGHT)
        user.move(400, 300)
        user.tap(A)
        assert user.box("menu")
        end()
        assert not user.box("menu")
    assert not program.keys() and not program.clicks()


@pytest.mark.parametrize("way", ["title", "keys", "request"])
def test_the_menu_of_a_window(desk, way):
    scrim, user = desk("[rule a]\nframe = on")
    program = Program(scrim.wire(), "a")
    program.window.toplevel.set_title("a")
    program.window.toplevel.show_window_menu(program.seat, 0, 0, 0)
    program.wire.sync()
    assert not user.box("menu")
    x, y, _, _ = scrim.window("a")["box"]
    for index, key in (3, "on_top"), (4, "all_workspaces"), (0, "minimized"):
        if way == "keys":
            user.tap(SUPER, F3)
            for _ in range(index):
                user.tap(DOWN)
            assert selected_rows(user, "menu", 8, heading=True) == [index]
            user.tap(ENTER)
        else:
            user.click(x + 20, y + (20 if way == "request" else -10), RIGHT)
            if way == "request":
                program.window.toplevel.show_window_menu(program.seat, 0, 20, 20)
                program.wire.sync()
            user.click(*user.row("menu", index, heading=True))
        assert scrim.window("a")[key]


def test_alt_tab_lists_the_windows(desk):
    scrim, user = desk()
    programs = [Program(scrim.wire(), name) for name in "abc"]
    user.set(ALT, True)
    for row in (1, 2, 0, 1):
        user.tap(TAB)
        assert selected_rows(user, "windows", 3) == [row]
    user.set(ALT, False)
    assert not user.box("windows") and scrim.window("b")["focused"]
    user.set(ALT, True)
    user.tap(TAB)
    user.click(*user.row("windows", 2))
    assert not user.box("windows") and scrim.window("a")["focused"]
    assert not any(program.clicks() for program in programs)
    user.tap(TAB)
    assert user.box("windows") and not scrim.window("a")["focused"]
    user.tap(ESC)
    assert not user.box("windows") and scrim.window("a")["focused"]
    assert not any(ESC in program.keys() for program in programs)


def test_a_long_list_keeps_its_choice_in_view(start):
    scrim = start("640x200@500", config=ON)
    user, wire = User(scrim), scrim.wire()
    for number in range(12):
        wire.window(f"w{number}", 20, 20)
    user.set(ALT, True)
    for _ in range(11):
        user.tap(TAB)
    assert user.box("windows")[3] <= 200 and selected_rows(user, "windows", 7) == [6]


@pytest.mark.parametrize("name", ["windows", "menu"])
def test_titles_stay_text(desk, name):
    scrim, user = desk()
    Program(scrim.wire(), "other")
    program = Program(scrim.wire(), "a")
    user.set(ALT, True) if name == "windows" else None
    pictures = []
    for title in ["x", "<span bgcolor='red'>x</span>", "x\n\x1b[31m'; quit" + "W" * 3000]:
        program.window.toplevel.set_title(title)
        program.wire.sync()
        scrim.ctl(*("window next" if name == "windows" else "menu window").split())
        pictures.append(user.look(user.box(name)))
        user.tap(ESC) if name == "menu" else None
    assert len({len(picture) for picture in pictures}) == 1
    assert pictures[0].shape[1] <= pictures[1].shape[1] < pictures[2].shape[1]
    assert not any((picture[..., 0] > picture[..., 2] + 40).any() for picture in pictures)


def test_the_list_is_kept_from_captures_with_a_protected_window(start):
    scrim = start(config=ON + "[rule a]\napp-id = a\ncapture = off")
    user = User(scrim)
    for name in "ab":
        Program(scrim.wire(), name)
    user.set(ALT, True)
    user.tap(TAB)
    assert not has_text(user.look(user.box("windows")))


def test_a_preview_shows_where_a_window_would_snap(desk):
    scrim, user = desk()
    scrim.client("window a 200x100 at=300,300 decorated=on\nframe")
    user.move(320, 290)
    user.button(LEFT, True)
    for x, y, box in (0, 300, [6, 6, 388, 588]), (400, 0, [6, 6, 788, 588]), (400, 300, None):
        user.move(x, y)
        assert user.box("snap-preview", "backing") == box
        assert matches(user.look([200, 500, 2, 2]), "#222d3c" if box else "#000000", 1).all()
    user.move(799, 300)
    assert user.box("snap-preview", "backing") == [406, 6, 388, 588]
    user.button(LEFT, False)
    assert not user.box("snap-preview", "backing") and scrim.window("a")["state"] == "right"


def test_a_notice_names_the_workspace_and_lets_clicks_through(desk):
    scrim, user = desk("[bindings]\nMod+MouseLeft = workspace 3")
    user.tap(SUPER, TWO)
    second = user.look(box := user.box("notice"))
    assert matches(second, HEADING).mean() > 0.7 and has_text(second)
    user.set(SUPER, True)
    user.click(5, 5)
    user.set(SUPER, False)
    assert difference(second, user.look(box)) > 100
    program = Program(scrim.wire(), "a", size=(790, 590))
    user.click(box[0] + 20, box[1] + 10)
    assert program.clicks()


def test_a_notice_goes_by_itself_and_leaves_nothing_running(start):
    scrim = start(config=ON + "notice-time = 30")
    with scrim.watch("frames") as frames:
        scrim.ctl("workspace", 2)
        frames.until(lambda event: event.get("layers"))
        frames.until(lambda event: event.get("layers") == [])
    scrim.assert_rests()


def test_a_notice_of_brightness_by_key_names_the_holder(desk, light):
    scrim, user = desk(f"[backlight]\ndevice = {light.folder}\n")
    scrim.ctl("brightness", "set", "20%")
    assert not user.box("notice")

    def meter():
        x, y, width, height = user.box("notice")
        return matches(user.look([x + 14, y + height - 12, width - 28, 1]), "#f0f2f6").mean()

    user.tap(BRIGHTER)
    plain = user.box("notice")
    assert abs(meter() - scrim.brightness()["base"]) < 0.02
    scrim.client("window player 200x100 brightness=900\nframe")
    user.tap(BRIGHTER)
    x, y, width, height = user.box("notice")
    assert height > plain[3] and has_text(user.look([x, y + 35, width, 24]))


@pytest.mark.parametrize("command", ["exec no-such-program", "exec no-such program", "launcher"])
def test_a_notice_of_a_command_that_could_not_start(desk, folder, command):
    scrim, user = desk(f"[bindings]\nMod+d = {command}", environment=only_programs(folder))
    user.tap(SUPER, D)
    assert has_text(user.look(scrim.wait(lambda: user.box("notice"))))


def only_programs(folder, *fakes):
    """An environment whose PATH has only those, which note how they are called."""
    (folder / "bin").mkdir()
    for name in ("sh", "cat"):
        (folder / "bin" / name).symlink_to(f"/bin/{name}")
    for name in fakes:
        (folder / "bin" / name).write_text(f'#!/bin/sh\necho {name} "$@" >>{folder}/calls\n')
        (folder / "bin" / name).chmod(0o755)
    return {"PATH": f"{BUILD}/compositor:{BUILD}/clients:{folder}/bin"}


def calls(folder):
    return (folder / "calls").read_text().splitlines() if (folder / "calls").exists() else []


def test_the_terminal_and_the_launcher_are_those_that_are_installed(start, folder):
    user = User(start(environment=only_programs(folder, "xterm", "kitty", "wofi")))
    user.tap(SUPER, ENTER)
    user.tap(SUPER, D)
    until(lambda: sorted(calls(folder)) == ["kitty", "wofi --show drun"])


def test_media_keys_go_to_the_client_where_their_program_is_missing(start, folder):
    scrim = start(environment=only_programs(folder, "wpctl"))
    user, program = User(scrim), Program(scrim.wire(), "a")
    mute, louder, play = 113, 115, 164
    for key in (mute, louder, play):
        user.tap(key)
    assert program.keys() == [play]
    until(lambda: len(calls(folder)) == 2)
    assert sorted(call.split()[1] for call in calls(folder)) == ["set-mute", "set-volume"]
    shutil.copy(folder / "bin/wpctl", folder / "bin/playerctl")
    user.tap(play)
    until(lambda: calls(folder)[-1].endswith("play-pause"))
    assert program.keys() == [play]
