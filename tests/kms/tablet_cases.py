"""Drawing tablets, and settings for one device, through libinput."""

import os

from harness.seat import Program
from kms.checks import WITH_ASAN, case, same, until
from kms.devices import BTN_0, BTN_LEFT, BTN_TOOL_PEN, EV_ABS, EV_KEY, KEY_Y
from kms.devices import Keyboard, Mouse, Pad, Pen


def plug(scrim, device, name):
    until(lambda: name in [each["name"] for each in scrim.ctl("inputs")["inputs"]], name)
    return device


def near(point, x, y):
    return abs(point[0] - x) <= 2 and abs(point[1] - y) <= 2


@case("vkms")
def a_pen_draws_in_one_window_and_is_the_pointer_in_another_under_asan(guest):
    # wlroots never frees a tablet's udev device or a pad's groups.
    scrim = guest.start("pixman", PATH=WITH_ASAN, LSAN_OPTIONS="detect_leaks=0")
    pen, pad = plug(scrim, Pen(), "Drawing Pen"), plug(scrim, Pad(), "Drawing Pad")
    pen.send((EV_KEY, BTN_TOOL_PEN, 1), (EV_ABS, 0, 600))
    pen.leave()
    for scale in (1, 1.5):
        scrim.ctl("output", "set", "Virtual-1", "scale", scale)
        painter = Program(scrim.wire(), "painter", size=(150, 150))
        scrim.ctl("window", "move", "20,20")
        plain = Program(scrim.wire(), "plain", size=(150, 150))
        scrim.ctl("window", "move", "220,20")
        seat = painter.wire["zwp_tablet_manager_v2"].get_tablet_seat(painter.seat)
        painter.wire.sync()

        def move(x, y, pressure=0):
            pen.move(int(x * scale), int(y * scale), pressure)

        move(60, 70)
        (tool,) = seat.wait("tool_added")
        move(60, 70, 500)
        tool.wait("down")
        move(260, 70, 500)  # the stroke stays with its window
        until(lambda: near(tool.heard("motion")[-1], 240, 50), "the stroke")
        assert 25000 < tool.heard("pressure")[-1][0] < 40000
        same((scrim.window("painter")["focused"], plain.pointer.heard("enter")), (True, []))
        pad.tap(BTN_0)
        same(seat.wait("pad_added")[0].wait("button")[1:], (0, 1))
        move(260, 70)
        tool.wait("up")

        move(260, 70, 500)
        same(plain.pointer.wait("button")[2:], (BTN_LEFT, 1))
        assert near(plain.pointer.heard("enter")[-1][2:], 40, 50)
        move(260, 70)
        move(60, 70)
        until(lambda: len(tool.heard("proximity_in")) > 1)
        tool.destroy()  # with the pen over it
        painter.wire.sync()
        guest.end_clients()
        move(80, 80)
        pen.leave()
    pen.unplug()
    pad.unplug()
    until(lambda: "tablet" not in [each["kind"] for each in scrim.ctl("inputs")["inputs"]])
    guest.stop()


@case("vkms")
def a_section_sets_one_device_by_its_name(guest):
    scrim = guest.start()
    mouse = plug(scrim, Mouse("Acme Mouse [2]"), "Acme Mouse [2]")
    keyboard = plug(scrim, Keyboard("Acme Keys"), "Acme Keys")
    config = "[input Acme Mouse*]\nleft-handed = on\n[input acme k*]\nlayout = de\n"
    with guest.config(config):
        program = Program(scrim.wire(), "a", size=(640, 480))
        for device, button in (mouse, BTN_LEFT + 1), (guest.mouse, BTN_LEFT):
            device.move(30, 30)
            device.tap(BTN_LEFT)
            same([program.pointer.wait("button")[2] for _ in "du"], [button] * 2)
        for device, german in (keyboard, True), (guest.keyboard, False):
            device.tap(KEY_Y)
            [program.keyboard.wait("key") for _ in "du"]
            _, fd, size = program.keyboard.heard("keymap")[-1]
            same(b'"German"' in os.pread(fd, size, 0), german)
    with guest.config("[input Acme Mouse*]\nenabled = off"):
        mouse.tap(BTN_LEFT + 1)
        guest.mouse.tap(BTN_LEFT)
        same([program.pointer.wait("button")[2] for _ in "du"], [BTN_LEFT] * 2)
        same(program.pointer.heard("button"), [])
    mouse.unplug()
    keyboard.unplug()
    guest.stop()  # its cursor shows now
