"""Random input, and random requests from programs of which one is hostile and in a sandbox."""

import random

import pytest
from harness.locker import Locker
from harness.pictures import matches
from harness.seat import ALT, BTN_LEFT, CTRL, KEY_A, KEY_F13, KEY_TAB, SHIFT, SUPER
from harness.seat import InputMethod, Keyboard, Program, focused, is_dismissed, sandboxed

WIDTH, HEIGHT, STEPS = 320, 240, 150
COLOURS = {"left": "#ff0000", "right": "#00ff00", "hostile": "#ffff00"}
CURSOR = "#ff00ff"
CONFIG = "[appearance]\ncorner-radius = 0"


def holder(device):
    """The surface that the device has entered and not left."""
    device.wire.sync()
    last = [event for event in device.events if event[0] in ("enter", "leave")][-1:]
    return last[0][2] if last and last[0][0] == "enter" else None


def contains(box, x, y):
    return 0 <= x - box[0] < box[2] and 0 <= y - box[1] < box[3]


class World:
    def __init__(self, scrim, seed):
        self.scrim, self.random = scrim, random.Random(seed)
        self.hands = scrim.wire()
        self.keyboard = Keyboard(self.hands)
        self.mouse = self.hands["zwlr_virtual_pointer_manager_v1"].create_virtual_pointer(None)
        self.method = InputMethod(scrim.wire())
        self.programs = []
        for index, (name, colour) in enumerate(COLOURS.items()):
            wire = sandboxed(scrim) if name == "hostile" else scrim.wire()
            program = Program(wire, name, int("ff" + colour[1:], 16), (130, 110))
            program.menus, program.tokens = [], []
            scrim.ctl("window", "move", f"{10 + 85 * index},{10 + 50 * index}")
            self.programs.append(program)
        self.hostile = self.programs[-1]
        self.locker = self.constraint = None
        self.button = False
        self.move()

    # What the user does.

    def move_to(self, x, y):
        self.position = x, y
        self.mouse.motion_absolute(0, 4 * x + 1, 4 * y + 1, 4 * WIDTH, 4 * HEIGHT)
        self.mouse.frame()
        self.hands.sync()

    def move(self):
        x, y, width, height = self.scrim.window(self.random.choice([*COLOURS]))["box"]
        x, y = x + self.random.randrange(width + 9), y + self.random.randrange(height + 9)
        self.move_to(min(max(x, 5), WIDTH - 6), min(max(y, 5), HEIGHT - 6))

    def press_or_release(self):
        self.button = not self.button
        self.mouse.button(0, BTN_LEFT, self.button)
        self.mouse.frame()
        self.hands.sync()

    def key(self):
        key = self.random.choice([*self.keyboard.held, KEY_A, KEY_TAB, SHIFT, CTRL, ALT, SUPER])
        self.keyboard.set(key, key not in self.keyboard.held)

    def switch(self):
        if self.random.random() < 0.3:
            self.scrim.ctl("workspace", self.random.choice([1, 2]))
        else:
            self.scrim.ctl("window", "focus", "--app-id", self.random.choice([*COLOURS]))

    def lock_or_unlock(self):
        if self.locker:
            self.locker.unlock()
            self.locker = None
        elif self.random.random() < 0.5:
            self.locker = Locker(self.scrim.wire())
            self.locker.cover()

    # What programs do.

    def grab_or_release_keys(self):
        self.method.release() if self.method.grab else self.method.take()

    def choose(self):
        """A program, mostly the one in use, and a serial that it would try."""
        in_use = [each for each in self.programs if holder(each.pointer)]
        program = self.random.choice([*in_use, *in_use, self.hostile])
        serials = program.clicks()[-1:] or [0]
        if program is self.hostile:
            anyones = [serial for each in self.programs for serial in each.clicks()]
            serials += [serials[0], 0, self.random.choice(anyones or [0])]
        return program, self.random.choice(serials)

    def menu(self):
        program, serial = self.choose()
        program.menus.append(program.popup(serial))

    def drag(self):
        program, serial = self.choose()
        program.drag(serial, with_source=self.random.random() < 0.5)

    def drag_window(self):
        program, serial = self.choose()
        program.window.toplevel.move(program.seat, serial)
        program.wire.sync()

    def set_cursor(self):
        self.hostile.set_cursor(64, int("ff" + CURSOR[1:], 16))

    def lock_pointer(self):
        if not self.constraint:
            manager = self.hostile.wire["zwp_pointer_constraints_v1"]
            self.constraint = manager.lock_pointer(
                self.hostile.window, self.hostile.pointer, None, 2
            )
        else:
            self.constraint.destroy()
            self.constraint = None
        self.hostile.wire.sync()

    def activate(self):
        hostile, before = self.hostile, focused(self.scrim)
        hostile.tokens.append(hostile.token(self.random.choice(hostile.clicks()[-2:] or [0])))
        if self.random.random() < 0.7:
            hostile.activate(hostile.tokens.pop(0))
        assert focused(self.scrim) == before, "the hostile program took the focus"

    ACTIONS = (
        *[move, press_or_release, key] * 4,
        *[menu, drag, switch] * 2,
        *[lock_or_unlock, grab_or_release_keys, drag_window, set_cursor, lock_pointer, activate],
    )

    def devices(self):
        return [
            (program.name, device)
            for program in self.programs
            for device in (program.keyboard, program.pointer, program.data_device)
        ]

    def step(self, action):
        before, was_locked = focused(self.scrim), self.locker
        menus = self.open_menus()
        marks = [len(device.events) for _, device in self.devices()]
        action(self)
        assert not (self.method.echo() and was_locked), "the input method heard a password"
        now = focused(self.scrim)
        self.check_keyboard(now)
        for (name, device), mark in zip(self.devices(), marks):
            device.wire.sync()
            heard = {event[0] for event in device.events[mark:]} - {"keymap", "repeat_info"}
            assert "key" not in heard or name in (before, now), f"{name} heard a key"
            assert not (was_locked and self.locker and heard), f"{name} heard {heard} while locked"
        if self.locker or now != before:
            assert all(is_dismissed(menu) for _, menu in menus), "a menu outlived the focus"
        if self.locker or now != before or not self.button:
            assert "drag-icon" not in dict(self.scrim.decisions()), "a drag outlived its cause"
        self.check_lock() if self.locker else self.check_pointer(now)
        for program in self.programs[:-1]:
            for menu in [menu for menu in program.menus if is_dismissed(menu)]:
                menu.role.destroy()
                program.menus.remove(menu)
            program.wire.sync()

    def open_menus(self):
        for program in self.programs:
            program.wire.sync()
        return [
            (program.name, menu)
            for program in self.programs
            for menu in program.menus
            if not any(event[0] == "popup_done" for event in menu.role.events)
        ]

    def check_keyboard(self, now):
        wanted = [each for each in self.programs if each.name == now and not self.locker]
        assert [each for each in self.programs if holder(each.keyboard)] == wanted
        for program in wanted:
            assert not program.modifiers() & ~self.keyboard.mask, "a modifier is stuck"
        if self.random.random() < 0.3:
            listeners = [*self.programs, *filter(None, [self.locker])]
            counts = [len(each.keys()) for each in listeners]
            self.keyboard.tap(KEY_F13)
            self.method.echo()
            got = [each for each, count in zip(listeners, counts) if len(each.keys()) > count]
            assert got == ([self.locker] if self.locker else wanted), "a key went astray"

    def check_lock(self):
        panel = self.scrim.panel()
        assert not any(matches(panel, colour).any() for colour in [*COLOURS.values(), CURSOR])

    def check_pointer(self, now):
        """With no button down and no menu open, it belongs to whatever is under it."""
        menus = self.open_menus()
        assert {name for name, _ in menus} <= {now}, "a program that is not in use has a menu"
        if self.constraint and [event[0] for event in self.constraint.events[-1:]] == ["locked"]:
            assert now == "hostile", "a pointer lock outlived the focus"
        elif not self.button and not menus:
            boxes = [self.scrim.window(name)["box"] for name in COLOURS]
            x, y = self.position
            self.move_to(x ^ 1, y)
            assert boxes == [self.scrim.window(name)["box"] for name in COLOURS], "a move goes on"
            if not self.constraint:
                under = [
                    layer["name"]
                    for layer in self.scrim.output("layers")["layers"]
                    if layer["name"] in COLOURS and contains(layer["box"], *self.position)
                ][-1:]
                assert [each.name for each in self.programs if holder(each.pointer)] == under


@pytest.mark.parametrize("seed", range(8))
def test_input_goes_only_where_the_user_sends_it(start, seed):
    world = World(start(f"{WIDTH}x{HEIGHT}@500", config=CONFIG), seed)
    for number in range(STEPS):
        action = world.random.choice(World.ACTIONS)
        print(number, action.__name__)
        world.step(action)
