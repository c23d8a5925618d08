"""A commit whose buffer is not ready waits by itself."""

import os
import re

import pytest
from harness.control import until
from harness.wire import ProtocolError

SLOW = "layer slow 100x100 at=0,0 color=#ff0000\nframe\n"


@pytest.fixture
def scrim(start):
    return start("640x480@500,fences=on")


def descriptors(scrim):
    """Of fences and of clients' buffers."""
    return sum(bool(re.search("eventfd|scrim-client", name)) for name, _ in scrim.open_files())


def test_others_go_on_and_the_held_buffer_shows_once_it_is_ready(scrim):
    slow = scrim.client(SLOW + "forget slow\nset slow fence=hold color=#00ff00\nframe")
    slow.run("set slow color=#0000ff size=120x120\nframe")
    before = scrim.stats()["frames"]
    other = scrim.client("layer other 50x50 at=300,300 animate=on\nframe 20")
    assert scrim.stats()["frames"] >= before + 20
    other.run("expect panel 50,50 #ff0000\nexpect panel 110,110 #000000")
    slow.run("set slow fence=signal\nwait event slow presented *\nexpect panel 110,110 #0000ff")


def test_a_parent_waits_for_its_synchronised_subsurfaces(scrim):
    wire, fence = scrim.wire(), os.eventfd(0)
    surfaces = [wire.window("tree")]
    for _ in range(2):
        surfaces.append(wire["wl_compositor"].create_surface())
        wire["wl_subcompositor"].get_subsurface(*surfaces[:-3:-1]).set_position(20, 20)
    x, y, _, _ = scrim.window("tree")["box"]

    def colors():
        return [scrim.panel()[y + at, x + at].tolist() for at in (5, 25, 45)]

    wire["scrim_virtual_display_v1"].set_fence(surfaces[2], fence)
    for surface, width in zip(reversed(surfaces), (50, 100, 200)):
        wire.show(surface, width, width * 3 // 4, 0xFF000000 | width)
    assert colors() == [[128] * 3] * 3
    os.eventfd_write(fence, 1)
    scrim.wait(lambda: colors() != [[128] * 3] * 3)
    assert colors() == [[0, 0, 200], [0, 0, 100], [0, 0, 50]]
    os.close(fence)


@pytest.mark.parametrize("end", ["destroy", "kill"])
def test_nothing_is_left_of_a_surface_that_goes_meanwhile(scrim, end):
    before = descriptors(scrim)
    slow = scrim.client(SLOW + "subsurface child 9x9 parent=slow fence=hold animate=on")
    slow.run("set slow fence=hold animate=on\nframe 5")
    assert descriptors(scrim) > before + 10
    if end == "destroy":
        slow.run("destroy slow\nframe")
        assert not scrim.decisions()
    slow.kill()
    until(lambda: not scrim.decisions() and descriptors(scrim) == before)


@pytest.mark.parametrize("each, limit", [(True, "fences is 256"), (False, "fence is 1024")])
def test_a_client_cannot_queue_for_ever(scrim, each, limit):
    wire, fence = scrim.wire(), os.eventfd(0)
    surface = wire.window("greedy")
    with pytest.raises(ProtocolError, match=limit):
        for commit in range(1100):
            if each or not commit:
                wire["scrim_virtual_display_v1"].set_fence(surface, fence)
            surface.commit()
            wire.sync()
    os.close(fence)


def test_a_file_that_could_shrink_is_no_nv12_buffer(scrim):
    wire = scrim.wire()
    with open(os.memfd_create("unsealed"), "wb", buffering=0) as file:
        file.write(bytes(96))
        wire["scrim_virtual_display_v1"].create_nv12_buffer(file.fileno(), 8, 8, 8)
    with pytest.raises(ProtocolError, match="sealed"):
        wire.sync()


@pytest.mark.parametrize("role", ["toplevel", "xdg_surface", "layer"])
@pytest.mark.parametrize("mapped", [False, True])
def test_a_surface_is_hidden_and_shown_again_while_a_frame_waits(scrim, role, mapped):
    wire, fence = scrim.wire(), os.eventfd(0)
    surface = wire["wl_compositor"].create_surface()
    objects = []

    def configure():
        if role == "layer":
            objects.append(wire["zwlr_layer_shell_v1"].get_layer_surface(surface, None, 2, "a"))
            objects[0].set_size(50, 50)
        else:
            objects[:] = objects or [wire["xdg_wm_base"].get_xdg_surface(surface)]
            objects.append(objects[0].get_toplevel())
        surface.commit()
        objects[0].ack_configure(objects[0].wait("configure")[0])

    configure()
    if mapped:
        wire.show(surface, 50, 50)
    wire["scrim_virtual_display_v1"].set_fence(surface, fence)
    wire.show(surface, 50, 50, 0xFFFF0000)
    surface.attach(None, 0, 0)
    surface.commit()
    while len(objects) > (role == "toplevel"):
        objects.pop().destroy()
    for each in objects:
        each.heard("configure")
        each.events.clear()
    configure()
    os.eventfd_write(fence, 1)
    wire.show(surface, 50, 50, 0xFF0000FF)
    assert scrim.panel()[240, 320].tolist() == [0, 0, 255]
    os.close(fence)
