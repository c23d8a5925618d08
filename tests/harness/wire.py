"""A Wayland client made from the protocols' XML, for the requests that scrim-client does not send.

A request is a method that takes its arguments in order, less a new object, which it returns.
Events pile up in each object's `events` as (name, argument...) tuples.
"""

import functools
import os
import socket
import struct
import xml.etree.ElementTree as ET
from glob import glob

from harness.control import PATIENCE
from harness.paths import TOP

XML = [
    "/usr/share/wayland-protocols/unstable/*/*.xml",
    "/usr/share/wayland-protocols/sta*/*/*.xml",
    "/usr/share/cargo/registry/wayland-protocols-wlr-*/wlr-protocols/unstable/*.xml",
    "/usr/share/cargo/registry/wayland-protocols-misc-*/protocols/*.xml",
    "/usr/share/plasma-wayland-protocols/blur.xml",
    "/usr/share/wayland/wayland.xml",
    f"{TOP}/protocols/*.xml",
]


@functools.cache
def interfaces():
    files = [name for pattern in XML for name in sorted(glob(pattern))]
    return {each.get("name"): each for name in files for each in ET.parse(name).iter("interface")}


class ProtocolError(Exception):
    """Its arguments are the interface, the code and the message."""


def pack_array(data):
    return struct.pack("I", len(data)) + data + bytes(-len(data) % 4)


class Proxy:
    def __init__(self, wire, interface, number, version):
        self.wire, self.interface, self.number, self.version = wire, interface, number, version
        self.events = []
        wire.objects[number] = self

    def __getattr__(self, name):
        for opcode, request in enumerate(interfaces()[self.interface].findall("request")):
            if request.get("name") == name:
                return lambda *values: self.wire.send(self, opcode, request, list(values))
        raise AttributeError(f"{self.interface} has no request {name}")

    def heard(self, name):
        """The arguments of each such event that is due by now."""
        self.wire.sync()
        return [event[1:] for event in self.events if event[0] == name]

    def wait(self, name):
        """Takes the first such event, waiting for it if need be, and returns its arguments."""
        while not (found := [event for event in self.events if event[0] == name]):
            self.wire.receive()
        self.events.remove(found[0])
        return found[0][1:]


class Wire:
    def __init__(self, session, path=None):
        environment = session.environment
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(
            str(path or f"{environment['XDG_RUNTIME_DIR']}/{environment['WAYLAND_DISPLAY']}")
        )
        self.objects, self.last, self.data, self.fds = {}, 1, b"", []
        self.display = Proxy(self, "wl_display", 1, 1)
        self.registry = self.display.get_registry()
        self.bound, self.received = {}, []

    def close(self):
        self.socket.close()
        while self.received:
            os.close(self.received.pop())

    def globals(self):
        return {interface: version for _, interface, version in self.registry.heard("global")}

    def bind(self, interface, index=0):
        name, _, version = [g for g in self.registry.heard("global") if g[1] == interface][index]
        known = int(interfaces()[interface].get("version"))
        return self.registry.bind(name, interface, min(version, known))

    def __getitem__(self, interface):
        """The global, bound once."""
        if interface not in self.bound:
            self.bound[interface] = self.bind(interface)
        return self.bound[interface]

    def sync(self):
        self.display.sync().wait("done")

    def send(self, proxy, opcode, request, values):
        body, fds, made = b"", [], None
        for argument in request.findall("arg"):
            kind = argument.get("type")
            if kind == "new_id":
                interface, version = argument.get("interface"), proxy.version
                if not interface:
                    interface, version = values.pop(0), values.pop(0)
                    body += pack_array(interface.encode() + b"\0") + struct.pack("I", version)
                self.last += 1
                made = Proxy(self, interface, self.last, version)
                body += struct.pack("I", self.last)
                continue
            value = values.pop(0)
            if kind == "fd":
                fds.append(value)
            elif kind == "string" and value is not None:
                body += pack_array(value.encode(errors="surrogateescape") + b"\0")
            elif kind == "array":
                body += pack_array(value)
            else:
                value = value.number if isinstance(value, Proxy) else value or 0
                body += struct.pack("I", int(value * 256 if kind == "fixed" else value) % 2**32)
        assert not values, "too many arguments"
        header = struct.pack("IHH", proxy.number, opcode, len(body) + 8)
        try:
            socket.send_fds(self.socket, [header + body], fds)
        except BrokenPipeError:
            while True:
                self.receive()  # raises the error that we were cut off for
        return made

    def receive(self):
        data, fds, _, _ = socket.recv_fds(self.socket, 1 << 16, 64)
        if not data:
            raise ConnectionResetError("Scrim closed the connection")
        self.data += data
        self.fds += fds
        self.received += fds
        while len(self.data) >= 8:
            number, opcode, size = struct.unpack_from("IHH", self.data)
            if size > len(self.data):
                break
            body, self.data = self.data[8:size], self.data[size:]
            proxy = self.objects[number]
            event = interfaces()[proxy.interface].findall("event")[opcode]
            values = list(self.unpack(proxy, event, body))
            if proxy is self.display and event.get("name") == "error":
                raise ProtocolError(values[0] and values[0].interface, *values[1:])
            proxy.events.append((event.get("name"), *values))

    def unpack(self, proxy, event, body):
        for argument in event.findall("arg"):
            kind = argument.get("type")
            if kind == "fd":
                yield self.fds.pop(0)
                continue
            (value,) = struct.unpack_from("i" if kind in ("int", "fixed") else "I", body)
            body = body[4:]
            if kind in ("string", "array"):
                value, body = body[:value], body[value + -value % 4 :]
                yield value[:-1].decode(errors="replace") if kind == "string" else value
            elif kind == "new_id":
                yield Proxy(self, argument.get("interface"), value, proxy.version)
            elif kind == "object":
                yield self.objects.get(value)
            else:
                yield value / 256 if kind == "fixed" else value

    def buffer(self, width, height, argb, kind=0):
        fd = os.memfd_create("pixels")
        os.write(fd, struct.pack("I", argb) * width * height)
        pool = self["wl_shm"].create_pool(fd, 4 * width * height)
        os.close(fd)
        return pool.create_buffer(0, width, height, 4 * width, kind)

    def region(self, *boxes):
        region = self["wl_compositor"].create_region()
        for box in boxes:
            region.add(*box)
        return region

    def show(self, surface, width, height, argb=0xFF808080):
        surface.attach(self.buffer(width, height, argb), 0, 0)
        surface.damage(0, 0, width, height)
        surface.commit()
        self.sync()

    def window(self, app_id, width=200, height=150, argb=0xFF808080):
        """A mapped wl_surface, with its `xdg` and `toplevel`."""
        surface = self["wl_compositor"].create_surface()
        surface.xdg = self["xdg_wm_base"].get_xdg_surface(surface)
        surface.toplevel = surface.xdg.get_toplevel()
        surface.toplevel.set_app_id(app_id)
        surface.commit()
        surface.xdg.ack_configure(*surface.xdg.wait("configure"))
        self.show(surface, width, height, argb)
        return surface
