"""Each limit of docs/limits.md, from both sides. Another client must carry on throughout."""

import json
import os
import resource
import socket
import stat

import pytest
from harness.control import Control, Refused
from harness.wire import ProtocolError

BY_HAND = "[session]\nauto-reload = off\n"

pytestmark = pytest.mark.timeout(120)


@pytest.fixture
def scrim(start):
    scrim = start("320x240@500", memory_cap_mb=1024)
    bystander = scrim.client("layer bystander 9x9 at=0,0 layer=overlay color=#00ff00\nframe")
    yield scrim
    bystander.run("set bystander color=#0000ff\nframe\nexpect panel 4,4 #0000ff")


def holds_at(wire, limit, step, what):
    """`step` may be taken `limit` times, and no more."""
    for count in range(limit):
        step(count)
        if count % 100 == 0:
            wire.sync()
    wire.sync()
    with pytest.raises(ProtocolError, match=f"Scrim's limit for {what}"):
        step(limit)
        wire.sync()


def test_surfaces(scrim):
    wire = scrim.wire()
    window, pixel = wire.window("crowd"), wire.buffer(2, 2, 0xFFFFFFFF)

    def add(count):
        surface = wire["wl_compositor"].create_surface()
        role = wire["wl_subcompositor"].get_subsurface(surface, window)
        role.set_position(count % 64 * 3, count // 64 * 3)
        surface.attach(pixel, 0, 0)
        surface.commit()
        if count == 4094:
            window.commit()
            wire.sync()
            assert len(scrim.decisions()) > 3000

    holds_at(wire, 4095, add, "a client's surfaces is 4096")


def test_buffers(scrim):
    wire = scrim.wire()
    with open(os.memfd_create("pool"), "wb") as file:
        file.truncate(4)
        pool = wire["wl_shm"].create_pool(file.fileno(), 4)
    holds_at(
        wire,
        16383,
        lambda _: pool.create_buffer(0, 1, 1, 4, 0),
        "a client's buffers and pools is 16384",
    )


def test_more_pools_than_the_usual_limit_on_open_files(start):
    scrim = start(wrapper=["prlimit", "--nofile=256:"])
    scrim.ctl("sync")  # the limit is lowered again while a program is being started
    assert resource.prlimit(scrim.process.pid, resource.RLIMIT_NOFILE)[0] > 256
    wire = scrim.wire()
    for _ in range(300):
        wire.buffer(1, 1, 0)
        wire.sync()
    os.mkfifo(scrim.folder / "told")
    scrim.ctl("exec", f"ulimit -n >{scrim.folder}/told")
    assert (scrim.folder / "told").read_text() == "256\n"


@pytest.mark.parametrize("downwards", [True, False])
def test_subsurface_depth(scrim, downwards):
    wire = scrim.wire()
    chain = [wire["wl_compositor"].create_surface() for _ in range(34)]

    def link(count):
        upper = count if downwards else 32 - count
        wire["wl_subcompositor"].get_subsurface(chain[upper + 1], chain[upper])

    holds_at(wire, 32, link, "the depth of subsurfaces is 32")


def test_popup_depth(scrim):
    wire = scrim.wire()
    chain, positioner = [wire.window("a").xdg], wire["xdg_wm_base"].create_positioner()
    positioner.set_size(9, 9)
    positioner.set_anchor_rect(0, 0, 1, 1)

    def add(_):
        surface = wire["wl_compositor"].create_surface()
        chain.append(wire["xdg_wm_base"].get_xdg_surface(surface))
        chain[-1].get_popup(chain[-2], positioner)
        surface.commit()
        chain[-1].ack_configure(*chain[-1].wait("configure"))
        wire.show(surface, 9, 9)

    holds_at(wire, 32, add, "the depth of popups is 32")


def test_region_rectangles(scrim):
    wire = scrim.wire()
    region = wire.region()
    holds_at(
        wire, 4096, lambda n: region.add(n % 64 * 2, n // 64 * 2, 1, 1), "a region's rectangles"
    )


def test_damage_rectangles(scrim):
    wire = scrim.wire()
    surface = wire["wl_compositor"].create_surface()
    role = wire["zwlr_layer_shell_v1"].get_layer_surface(surface, None, 2, "dots")
    role.set_size(200, 2)
    surface.commit()
    role.ack_configure(role.wait("configure")[0])
    wire.show(surface, 200, 2)

    def pixels_changed_by(dots):
        before = scrim.stats()["device_pixels"]
        surface.attach(wire.buffer(200, 2, 0xFFFF0000), 0, 0)
        for n in range(dots):
            surface.damage_buffer(2 * n, 0, 1, 1)
        surface.commit()
        wire.sync()
        return scrim.stats()["device_pixels"] - before

    assert [pixels_changed_by(48), pixels_changed_by(49)] == [48, 2 * 49 - 1]


def test_any_amount_of_damage_is_merged(scrim):
    wire = scrim.wire()
    window = wire.window("a", 200, 150)
    window.attach(wire.buffer(200, 150, 0xFFFF0000), 0, 0)
    for n in range(50000):
        window.damage_buffer(n % 250 * 2, n // 250 * 2, 1, 1)
    window.commit()
    wire.sync()
    scrim.play("expect panel 160,95 #ff0000")


def test_buffer_side(scrim):
    wire = scrim.wire()
    window = wire.window("a")
    holds_at(wire, 1, lambda extra: wire.show(window, 16384 + extra, 2), "a buffer's side is 16384")


def test_blur_radius_is_clamped(scrim):
    client = scrim.client("layer back 0x0 pattern=1\nlayer glass 0x0 color=#00000000")
    pictures = []
    for radius in (100, 128, 2**31 - 1):
        client.run(f"set glass blur={radius}\nframe")
        pictures.append(scrim.panel())
    assert (pictures[0] != pictures[1]).any() and (pictures[1] == pictures[2]).all()


def test_corner_radius_is_clamped(scrim):
    client = scrim.client("layer big 2200x2200 at=-140,-170 color=#ffffff")
    pictures = []
    for radius in (999, 1000, 1001, 2**31 - 1):
        client.run(f"set big radius={radius}\nframe")
        pictures.append(scrim.panel())
    assert [(picture == pictures[1]).all() for picture in pictures] == [False, True, True, True]


def test_overdraw(scrim):
    def names():
        return [name for name, _ in scrim.decisions()]

    scrim.client("layer beneath 0x0 layer=bottom color=#ff0000\nframe")
    veils = [f"veil{n}" for n in range(129)]
    client = scrim.client("".join(f"layer {veil} 0x0 color=#00000001\n" for veil in veils[:-1]))
    client.run("frame")
    assert names() == ["beneath", *veils[:-1], "bystander"]
    client.run(f"layer {veils[-1]} 0x0 color=#00000001\nframe")
    assert names() == ["beneath", *veils[1:], "bystander"]
    client.run(f"destroy {veils[-1]}\nframe")
    assert names() == ["beneath", *veils[:-1], "bystander"]


def test_blurs_on_an_output(scrim):
    scrim.client(
        "".join(f"layer g{n} 20x20 at={8 * n},50 color=#00000000 blur=4\n" for n in range(33))
        + "frame"
    )
    assert [name for name, decision in scrim.decisions() if decision == "blur"] == [
        f"g{n}" for n in range(32)
    ]


def test_control_request_size(scrim):
    with Control(scrim.socket) as control:
        control.socket.sendall(b'["sync"]'.ljust(65536) + b"\n")
        assert "result" in control.read()
        control.socket.sendall(b'["sync"]'.ljust(65537))
        assert control.read() == {"error": "the request is longer than 65536 bytes"}


def test_control_clients(scrim):
    others = [Control(scrim.socket) for _ in range(126)]  # the test and the bystander have one each
    assert all(other.ask("sync") == {} for other in others)
    with Control(scrim.socket) as extra:
        assert extra.read() == {"error": "too many control clients"}
    for other in others:
        other.close()


def test_a_watcher_that_stops_reading_is_dropped(scrim):
    client = scrim.client("window a 9x9\nframe")
    with scrim.watch() as watcher:
        client.run("".join(f"set a title={'x' * 3000}{n}\n" for n in range(100)) + "ctl sync")
        watcher.until(lambda event: event.get("title", "").endswith("x99"))  # 300 kB behind
        client.run("".join(f"set a title={'x' * 3000}{n}\nctl sync\n" for n in range(600)))
        assert len(watcher.stream.read()) < 600 * 3000


def test_the_control_socket_is_the_users_alone(scrim):
    assert stat.S_IMODE(os.stat(scrim.socket).st_mode) == 0o600


@pytest.mark.parametrize("request_", [b"{", b"[1]", b'["sync",[]]', b"[]", b"\xff\0", b"[" * 60000])
def test_a_malformed_control_request_gets_an_error(scrim, request_):
    with socket.socket(socket.AF_UNIX) as raw:
        raw.connect(scrim.socket)
        raw.sendall(request_ + b"\n")
        assert list(json.loads(raw.makefile().readline())) == ["error"]


@pytest.mark.parametrize(
    "limit, make, message",
    [
        (1 << 20, lambda size: BY_HAND.ljust(size, "#"), "the file is larger than 1048576 bytes"),
        (
            8192,
            lambda size: BY_HAND + "[autostart]\n" + "a = ".ljust(size, "x"),
            ":4: the line is longer than 8192",
        ),
    ],
    ids=["file", "line"],
)
def test_config_size(scrim, limit, make, message):
    scrim.config.write_text(make(limit))
    scrim.ctl("reload")
    scrim.config.write_text(make(limit + 1))
    with pytest.raises(Refused, match=message):
        scrim.ctl("reload")
