"""Seeded clients that send random requests, of every protocol that Scrim offers."""

import os
import random

from harness.wire import ProtocolError, Proxy, Wire, interfaces

NUMBERS = [0, 0, 1, 1, 2, 3, 4, 5, 8, 10, 20, 50, 100, 200]
EXTREMES = [-1, -100, 255, 1000, 10000, 2**15, 2**31 - 1, -(2**31)]
TEXTS = ["", "a", "text/plain", 'a"b\\', "\x1b[31m\n", "\udcff\udcfe", "ü" * 300, "%s%n"]
KEYMAP = b"""xkb_keymap { xkb_keycodes { include "evdev" }; xkb_types { include "basic" };
xkb_compat { include "basic" }; xkb_symbols { key <AC01> { [ a ] }; }; };\0"""


class Rogue:
    """One connection. Most of what it sends is valid, and it connects again when it is cut off."""

    def __init__(self, session, seed):
        self.session, self.random = session, random.Random(seed)
        self.wire = None
        self.sent = self.connections = 0
        self.log = []

    def close(self):
        if self.wire:
            self.wire.close()
        self.wire = None

    def connect(self):
        self.close()
        self.wire = Wire(self.session)
        self.connections += 1
        self.log = []
        names = sorted(self.wire.globals())
        chosen = self.random.sample(names, 5) + ["wl_compositor", "wl_subcompositor", "wl_seat"]
        self.live = [
            self.wire[name] for name in dict.fromkeys(chosen + ["wl_output"]) if name in names
        ]
        self.live += [self.wire["wl_seat"].get_pointer(), self.wire["wl_seat"].get_keyboard()]

    def pick(self, interface):
        found = [proxy for proxy in self.live if proxy.interface == interface]
        return self.random.choice(found) if found else None

    def number(self):
        return self.random.choice(EXTREMES if self.random.random() < 0.04 else NUMBERS)

    def serial(self):
        proxy = self.pick(self.random.choice(["wl_pointer", "wl_keyboard"]))
        events = (
            [event for event in proxy.events if event[0] in ("button", "key", "enter")]
            if proxy
            else []
        )
        return events[-1][1] if events else 0

    def value(self, owner, argument):
        kind, name, enum = argument.get("type"), argument.get("name"), argument.get("enum")
        if kind == "object":
            wanted = self.pick(argument.get("interface"))
            if argument.get("allow-null") and self.random.random() < 0.2:
                return None
            if not wanted and not argument.get("allow-null"):
                raise LookupError
            return wanted
        if kind == "string":
            return self.random.choice(TEXTS)
        if kind == "array":
            return bytes(4 * self.random.randrange(3))
        if kind == "fd":
            self.files.append(os.memfd_create(owner))
            os.write(self.files[-1], self.random.choice([KEYMAP, bytes(1536), b""]))
            return self.files[-1]
        if enum:
            interface, _, enum = enum.rpartition(".")
            entries = interfaces()[interface or owner].findall(f"enum[@name='{enum}']/entry")
            return int(self.random.choice(entries).get("value"), 0)
        return self.serial() if name == "serial" else self.number()

    def any_request(self):
        proxy = self.random.choice(self.live[-12:] if self.random.random() < 0.5 else self.live)
        requests = interfaces()[proxy.interface].findall("request")
        requests = [each for each in requests if int(each.get("since", 1)) <= proxy.version]
        request = self.random.choice(requests or [None])
        if request is None or (request.get("type") and self.random.random() < 0.6):
            return
        if request.get("name") == "ack_configure":
            return self.acknowledge(proxy)
        arguments = [each for each in request.findall("arg") if each.get("type") != "new_id"]
        values = [self.value(proxy.interface, each) for each in arguments]
        if request.get("name") == "keymap":
            values[2] = os.fstat(values[1]).st_size
        self.log.append(
            (
                proxy.interface,
                proxy.number,
                request.get("name"),
                *(v.number if isinstance(v, Proxy) else v for v in values),
            )
        )
        made = getattr(proxy, request.get("name"))(*values)
        self.sent += 1
        if request.get("type") == "destructor":
            self.live.remove(proxy)
        if made and made.interface != "wl_callback" and "feedback" not in made.interface:
            self.live.append(made)

    def acknowledge(self, role):
        self.wire.sync()
        configures = [event for event in role.events if event[0] == "configure"]
        role.events.clear()
        if configures:
            role.ack_configure(configures[-1][1])

    def paint(self, surface):
        size = self.random.randint(1, 60) * 2, self.random.randint(1, 40) * 2
        self.live.append(self.wire.buffer(*size, self.random.getrandbits(32)))
        self.log.append(("paint", surface.number))
        surface.attach(self.live[-1], 0, 0)
        surface.damage(0, 0, *size)
        surface.commit()

    def make_surface(self):
        """Takes a new surface through the steps that chance alone would seldom get right."""
        wire, kind = self.wire, self.random.choice(
            ["window", "window", "layer", "sub", "popup", "plain"]
        )
        parent = self.pick("xdg_surface" if kind == "popup" else "wl_surface")
        surface, role = wire["wl_compositor"].create_surface(), None
        self.log.append((kind, surface.number, parent and parent.number))
        self.live.append(surface)
        if kind == "sub" and parent:
            self.live.append(wire["wl_subcompositor"].get_subsurface(surface, parent))
        elif kind == "layer":
            role = wire["zwlr_layer_shell_v1"].get_layer_surface(
                surface, None, self.random.randrange(4), "storm"
            )
            role.set_size(60, 40)
        elif kind == "popup" and parent:
            positioner = wire["xdg_wm_base"].create_positioner()
            positioner.set_size(40, 30)
            positioner.set_anchor_rect(0, 0, 9, 9)
            role = wire["xdg_wm_base"].get_xdg_surface(surface)
            self.live += [positioner, role.get_popup(parent, positioner)]
        elif kind == "window":
            role = wire["xdg_wm_base"].get_xdg_surface(surface)
            self.live.append(role.get_toplevel())
        if role:
            self.live.append(role)
            if self.random.random() < 0.15:
                return  # it is left without its first commit
            if self.random.random() < 0.8:  # or else it draws before it is configured
                surface.commit()
                self.acknowledge(role)
        self.paint(surface)

    def adopt(self):
        """Takes up the objects that events have brought."""
        self.wire.sync()
        for proxy in list(self.live):
            for event in proxy.events:
                if event[0] in ("toplevel", "workspace", "head", "mode", "data_offer"):
                    self.live += [value for value in event[1:] if isinstance(value, Proxy)]
            del proxy.events[:-4]
            proxy.events[:] = [
                event
                for event in proxy.events
                if event[0] in ("configure", "button", "key", "enter")
            ]

    def step(self):
        self.files = []
        try:
            if not self.wire or len(self.live) > 150:
                self.connect()
            chance, surface = self.random.random(), self.pick("wl_surface")
            if chance < 0.05:
                self.make_surface()
            elif chance < 0.08 and surface:
                self.paint(surface)
            elif chance < 0.15 and surface:
                self.log.append(("commit", surface.number))
                surface.commit()
            elif chance < 0.25:
                self.adopt()
            else:
                self.any_request()
        except LookupError:
            pass  # it has no object for some argument
        except (ProtocolError, ConnectionError):
            self.close()
        finally:
            for file in self.files:
                os.close(file)
