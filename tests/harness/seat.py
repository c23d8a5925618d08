"""Both ends of the seat, spoken over the wire: devices, an input method, and programs."""

import os
import socket

KEYMAP = """xkb_keymap {
    xkb_keycodes { include "evdev+aliases(qwerty)" };
    xkb_types { include "complete" };
    xkb_compat { include "complete" };
    xkb_symbols { include "pc+%s+inet(evdev)" };
};\0"""
KEY_TAB, KEY_Q, KEY_A, KEY_F13 = 15, 16, 30, 183
SHIFT, CTRL, ALT, SUPER = 42, 29, 56, 125
MASKS = {SHIFT: 1, CTRL: 4, ALT: 8, SUPER: 64}
BTN_LEFT = 0x110


def sandboxed(scrim):
    """A connection through a security context, as a Flatpak has."""
    wire = scrim.wire()
    path = scrim.folder / f"sandbox-{len(scrim.wires)}"
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        closing, keeping = os.pipe()
        wire.received += [closing, keeping]
        context = wire["wp_security_context_manager_v1"].create_listener(listener.fileno(), closing)
    context.set_sandbox_engine("test")
    context.commit()
    wire.sync()
    return scrim.wire(path)


class Keyboard:
    def __init__(self, wire, symbols="us", group=0):
        manager = wire["zwp_virtual_keyboard_manager_v1"]
        self.wire, self.device = wire, manager.create_virtual_keyboard(wire["wl_seat"])
        self.group, self.held = group, set()
        fd = os.memfd_create("keymap")
        self.device.keymap(1, fd, os.write(fd, (KEYMAP % symbols).encode()))
        os.close(fd)
        self.device.modifiers(0, 0, 0, group)
        wire.sync()

    @property
    def mask(self):
        return sum(MASKS.get(key, 0) for key in self.held)

    def set(self, key, down):
        (self.held.add if down else self.held.discard)(key)
        self.device.key(0, key, down)
        self.device.modifiers(self.mask, 0, 0, self.group)
        self.wire.sync()

    def tap(self, *keys):
        for key in keys:
            self.set(key, True)
        for key in reversed(keys):
            self.set(key, False)


class InputMethod:
    """Has no use for any key, and passes each on as fcitx does."""

    def __init__(self, wire):
        self.wire, self.grab = wire, None
        self.method = wire["zwp_input_method_manager_v2"].get_input_method(wire["wl_seat"])
        self.keyboard = Keyboard(wire).device

    def take(self):
        self.grab = self.method.grab_keyboard()
        self.wire.sync()

    def release(self):
        self.grab.release()
        self.grab = None
        self.wire.sync()

    def echo(self):
        """Returns the keys that it passed on as pressed."""
        self.wire.sync()
        events, pressed = self.grab.events if self.grab else [], []
        while events:
            name, *values = events.pop(0)
            if name == "key":
                self.keyboard.key(*values[1:])
                pressed += values[2:3] * values[3]
            elif name == "modifiers":
                self.keyboard.modifiers(*values[1:])
        self.wire.sync()
        return pressed


class Program:
    """A client with a keyboard, a pointer and, unless it has no name, a window."""

    def __init__(self, wire, name=None, argb=0xFF808080, size=(200, 150)):
        self.wire, self.name, self.argb, self.seat = wire, name, argb, wire["wl_seat"]
        self.keyboard, self.pointer = self.seat.get_keyboard(), self.seat.get_pointer()
        self.data_device = wire["wl_data_device_manager"].get_data_device(self.seat)
        self.window = name and wire.window(name, *size, argb)

    def keys(self):
        return [key for _, _, key, down in self.keyboard.heard("key") if down]

    def modifiers(self):
        return self.keyboard.heard("modifiers")[-1][1]

    def clicks(self):
        return [serial for serial, _, _, down in self.pointer.heard("button") if down]

    def popup(self, serial=None, parent=None, at=(10, 10), size=(40, 40), reactive=False):
        """A popup's surface, with its `role`. With a serial it grabs. It maps unless dismissed."""
        wire, parent = self.wire, parent or self.window
        positioner = wire["xdg_wm_base"].create_positioner()
        positioner.set_size(*size)
        positioner.set_anchor_rect(*at, 1, 1)
        positioner.set_anchor(5)  # top left
        positioner.set_gravity(8)  # bottom right
        positioner.set_constraint_adjustment(3)  # slide
        if reactive:
            positioner.set_reactive()
        surface = wire["wl_compositor"].create_surface()
        surface.xdg = wire["xdg_wm_base"].get_xdg_surface(surface)
        surface.role = surface.xdg.get_popup(parent and parent.xdg, positioner)
        if serial is not None:
            surface.role.grab(self.seat, serial)
        if parent and not surface.role.heard("popup_done"):
            surface.commit()
            while not surface.role.heard("popup_done") and not surface.xdg.heard("configure"):
                pass
        if surface.xdg.heard("configure"):
            surface.xdg.ack_configure(*surface.xdg.wait("configure"))
            wire.show(surface, *size, self.argb)
        return surface

    def drag(self, serial, with_source=True):
        """Returns the source."""
        source = self.wire["wl_data_device_manager"].create_data_source() if with_source else None
        icon = self.wire["wl_compositor"].create_surface()
        self.data_device.start_drag(source, self.window, icon, serial)
        self.wire.show(icon, 4, 4, self.argb)
        return source

    def set_cursor(self, side, argb):
        image = self.wire["wl_compositor"].create_surface()
        self.pointer.set_cursor(0, image, side // 2, side // 2)
        self.wire.show(image, side, side, argb)

    def token(self, serial):
        token = self.wire["xdg_activation_v1"].get_activation_token()
        token.set_serial(serial, self.seat)
        token.commit()
        return token.wait("done")[0]

    def activate(self, token):
        self.wire["xdg_activation_v1"].activate(token, self.window)
        self.wire.sync()


def is_dismissed(popup):
    return bool(popup.role.heard("popup_done"))


def focused(scrim):
    return next(
        (each["app_id"] for each in scrim.ctl("windows")["windows"] if each["focused"]), None
    )
