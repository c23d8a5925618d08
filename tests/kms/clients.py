"""Wayland clients that do what scrim-client does not."""

import fcntl
import itertools
import os
import struct

XRGB8888 = int.from_bytes(b"XR24", "little")
LINEAR, IMPLICIT = 0, (1 << 56) - 1


def night_light(scrim):
    """Halves every colour."""
    return set_gamma(scrim, lambda channel, i: i * 30000 // 256)


def set_gamma(scrim, value):
    """On Virtual-1, whose ramps have 256 steps. Returns the gamma control."""
    wire = scrim.wire()
    outputs = (wire.bind("wl_output", index) for index in itertools.count())
    output = next(output for output in outputs if output.wait("name") == ("Virtual-1",))
    control = wire["zwlr_gamma_control_manager_v1"].get_gamma_control(output)
    (size,) = control.wait("gamma_size")
    with open(os.memfd_create("table"), "w+b", buffering=0) as table:
        values = [value(channel, i) for channel in range(3) for i in range(size)]
        table.write(struct.pack(f"{3 * 256}H", *values))
        table.seek(0)
        control.set_gamma(table.fileno())
    wire.sync()
    return control


def wrap_dmabuf(wire, fd, width, height, stride, modifier, format=XRGB8888):
    params = wire["zwp_linux_dmabuf_v1"].create_params()
    params.add(fd, 0, 0, stride, *divmod(modifier, 1 << 32))
    os.close(fd)
    return params.create_immed(width, height, format, 0)


def udmabuf(argb, side=128):
    """The descriptor of a square of one colour."""
    with open(os.memfd_create("pixels", os.MFD_ALLOW_SEALING), "wb", buffering=0) as memory:
        size = memory.write(struct.pack("I", argb) * side * side)
        fcntl.fcntl(memory, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK)
        with open("/dev/udmabuf", "r+b", buffering=0) as device:
            request = bytearray(struct.pack("2I2Q", memory.fileno(), 1, 0, size))
            return fcntl.ioctl(device, 0x40187542, request)  # UDMABUF_CREATE


def dmabuf_window(wire, app_id, argb, implicit, side=128):
    fd = udmabuf(argb, side)
    surface = wire.window(app_id, side, side, 0xFF000000)
    surface.attach(
        wrap_dmabuf(wire, fd, side, side, 4 * side, IMPLICIT if implicit else LINEAR), 0, 0
    )
    surface.damage(0, 0, side, side)
    surface.commit()
    wire.sync()
