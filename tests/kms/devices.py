"""Input devices and LEDs in the guest's kernel."""

import fcntl
import os
import struct
import subprocess
from pathlib import Path

EV_SYN, EV_KEY, EV_REL, EV_ABS, EV_SW = 0, 1, 2, 3, 5
KEY_A, KEY_E, KEY_Y = 30, 18, 21
KEY_ENTER, KEY_LEFTMETA, KEY_LEFTSHIFT = 28, 125, 42
BTN_LEFT, BTN_TOUCH = 0x110, 0x14A
BTN_0, BTN_TOOL_PEN, BTN_STYLUS, ABS_WHEEL, ABS_PRESSURE = 0x100, 0x140, 0x14B, 8, 0x18
ABS_MT_SLOT, ABS_MT_X, ABS_MT_Y, ABS_MT_ID = 0x2F, 0x35, 0x36, 0x39


class Uinput:
    def __init__(self, name, codes, ranges=(), properties=()):
        self.fd = os.open("/dev/uinput", os.O_WRONLY | os.O_CLOEXEC)
        set_bit = {EV_KEY: 101, EV_REL: 102, EV_ABS: 103, EV_SW: 109}
        for kind, values in codes.items():
            self.set(100, kind)
            for value in values:
                self.set(set_bit[kind], value)
        for value in properties:
            self.set(110, value)
        for code, largest in ranges:
            fcntl.ioctl(self.fd, 0x401C5504, struct.pack("H6i", code, 0, 0, largest, 0, 0, 4))
        fcntl.ioctl(self.fd, 0x405C5503, struct.pack("4H80sI", 3, 1, 1, 1, name.encode(), 0))
        fcntl.ioctl(self.fd, 0x5501)  # UI_DEV_CREATE
        subprocess.run(["udevadm", "settle"], check=True)

    def set(self, request, value):
        fcntl.ioctl(self.fd, 0x40045500 + request, value)

    def send(self, *events):
        events = [*events, (EV_SYN, 0, 0)]
        os.write(self.fd, b"".join(struct.pack("2l2Hi", 0, 0, *event) for event in events))

    def press(self, code):
        self.send((EV_KEY, code, 1))

    def tap(self, *codes):
        for code in codes:
            self.press(code)
        for code in reversed(codes):
            self.send((EV_KEY, code, 0))

    def unplug(self):
        os.close(self.fd)


class Keyboard(Uinput):
    def __init__(self, name="keyboard"):
        super().__init__(name, {EV_KEY: range(1, 128)})


class Mouse(Uinput):
    def __init__(self, name="mouse"):
        super().__init__(name, {EV_KEY: [BTN_LEFT, BTN_LEFT + 1], EV_REL: [0, 1, 8]})

    def move(self, x, y):
        self.send((EV_REL, 0, x), (EV_REL, 1, y))


class Touchscreen(Uinput):
    def __init__(self):
        ranges = {0: 639, 1: 479, ABS_MT_SLOT: 4, ABS_MT_X: 639, ABS_MT_Y: 479, ABS_MT_ID: 999}
        codes = {EV_KEY: [BTN_TOUCH], EV_ABS: list(ranges)}
        super().__init__("touchscreen", codes, ranges.items(), properties=[1])

    def down(self, x, y):
        self.send((EV_ABS, ABS_MT_ID, 1), (EV_KEY, BTN_TOUCH, 1), *self.at(x, y))

    def move(self, x, y):
        self.send(*self.at(x, y))

    def up(self):
        self.send((EV_ABS, ABS_MT_ID, -1), (EV_KEY, BTN_TOUCH, 0))

    def at(self, x, y):
        return (EV_ABS, ABS_MT_X, x), (EV_ABS, ABS_MT_Y, y)


class Pen(Uinput):
    def __init__(self):
        ranges = {0: 639, 1: 479, ABS_PRESSURE: 1000}
        codes = {EV_KEY: [BTN_TOOL_PEN, BTN_TOUCH, BTN_STYLUS], EV_ABS: list(ranges)}
        super().__init__("Drawing Pen", codes, ranges.items())

    def move(self, x, y, pressure=0):
        """libinput smooths over four events."""
        self.send((EV_KEY, BTN_TOOL_PEN, 1), (EV_ABS, 0, x), (EV_ABS, 1, y))
        for nudge in (1, 0) * 3:
            touching = (EV_KEY, BTN_TOUCH, pressure > 0)
            self.send((EV_ABS, 0, x + nudge), (EV_ABS, ABS_PRESSURE, pressure), touching)

    def leave(self):
        """Until it has seen this once, libinput takes a pen that falls silent to have left."""
        self.send((EV_KEY, BTN_TOOL_PEN, 0))


class Pad(Uinput):
    def __init__(self):
        ranges = {0: 1, 1: 1, ABS_WHEEL: 71}
        codes = {EV_KEY: [BTN_0, BTN_0 + 1, BTN_STYLUS], EV_ABS: list(ranges)}
        super().__init__("Drawing Pad", codes, ranges.items())


class Lid(Uinput):
    def __init__(self):
        super().__init__("Lid Switch", {EV_SW: [0]})

    def set_closed(self, closed):
        self.send((EV_SW, 0, closed))


class Led:
    """A kernel LED class device, of the kind that backs many boards' panels."""

    def __init__(self, name, maximum):
        self.fd = os.open("/dev/uleds", os.O_RDWR | os.O_CLOEXEC)
        os.write(self.fd, struct.pack("64si", name.encode(), maximum))
        self.file = Path("/sys/class/leds", name, "brightness")

    def wait_for(self, raw):
        """Until the kernel hands its driver that value."""
        while struct.unpack("i", os.read(self.fd, 4)) != (raw,):
            pass

    def unplug(self):
        os.close(self.fd)
