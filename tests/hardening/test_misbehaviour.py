"""Clients that break the rules or die at a bad moment."""

import itertools
import json

import pytest
from harness.wire import ProtocolError

STILL_WORKS = "layer check 9x9 at=0,0 layer=overlay color=#00ff00\nframe\nexpect panel 4,4 #00ff00"


@pytest.mark.parametrize("radius", [0, 9], ids=["on-a-plane", "in-the-renderer"])
def test_a_truncated_pool(start, renderer, radius):
    scrim = start(renderer=renderer)
    client = scrim.client(
        f"layer a 200x200 at=0,0 memory=unsealed radius={radius}\nframe\ntruncate a"
    )
    scrim.panel()
    scrim.play("layer b 300x300 at=0,0 color=#ffffff20 blur=9\nframe\nctl planes off")
    scrim.picture()
    client.kill()
    scrim.play(STILL_WORKS)


def test_objects_destroyed_in_every_order(scrim):
    for order in itertools.permutations(range(5)):
        wire = scrim.wire()
        window = wire.window("a", 20, 20)
        child = wire["wl_compositor"].create_surface()
        role = wire["wl_subcompositor"].get_subsurface(child, window)
        wire["scrim_brightness_manager_v1"].get_brightness(child).set_override(1)
        wire["ext_background_effect_manager_v1"].get_background_effect(child)
        wire["zwp_idle_inhibit_manager_v1"].create_inhibitor(child)
        wire.show(child, 9, 9)
        window.commit()
        try:
            for index in order:
                wire.sync()
                scrim.ctl("sync")
                [window, window.xdg, window.toplevel, child, role][index].destroy()
        except ProtocolError:
            pass
        wire.close()
    scrim.play(STILL_WORKS + "\nwait layers check:device")


def test_a_window_that_never_acknowledges_a_configure(scrim):
    scrim.wire().window("deaf")
    for command in ["maximize on", "fullscreen on", "snap left", "resize 50x50", "move 30,40"] * 20:
        scrim.ctl("window", *command.split())
    assert scrim.window("deaf")["box"] == [30, 40, 200, 150]
    scrim.play(STILL_WORKS)


@pytest.mark.parametrize("drag", ["window", "data"])
def test_dying_in_the_middle_of_a_drag(scrim, drag):
    hands = scrim.client("window other 50x50 at=0,0\nframe\npointer to 320,240")
    wire = scrim.wire()
    pointer, window = wire["wl_seat"].get_pointer(), wire.window("doomed")
    hands.run("ctl sync\npointer down")
    serial = pointer.wait("button")[0]
    if drag == "window":
        window.toplevel.move(wire["wl_seat"], serial)
    else:
        manager, icon = wire["wl_data_device_manager"], wire["wl_compositor"].create_surface()
        device = manager.get_data_device(wire["wl_seat"])
        device.start_drag(manager.create_data_source(), window, icon, serial)
        wire.show(icon, 9, 9)
    wire.sync()
    hands.run("pointer by 9,9")
    wire.close()
    hands.run("wait layer doomed hidden\npointer to 20,20\npointer up\npointer click\nkey a")
    hands.run("expect event other button left down\nexpect event other key a down")


def test_dying_in_the_middle_of_a_capture(scrim):
    client = scrim.client("layer video 99x99 at=0,0 animate=on\nframe")
    wire = scrim.wire()
    frame = wire["zwlr_screencopy_manager_v1"].capture_output(1, wire["wl_output"])
    kind, width, height, _ = frame.wait("buffer")
    frame.copy(wire.buffer(width, height, 0, kind))
    wire.close()
    client.run("frame 2\nwait layers video:device")


def test_a_flood_of_brightness_requests(start, light):
    scrim = start(config=light.config)
    wire = scrim.wire()
    window = wire.window("flood")
    brightness = wire["scrim_brightness_manager_v1"].get_brightness(window)
    for level in range(20001):
        brightness.set_override(level // 2)
        window.commit()
        if level % 100 == 0:
            wire.sync()
    scrim.play(STILL_WORKS)
    scrim.wait(lambda: not scrim.brightness()["error"])
    assert light.raw == 255


def test_an_app_id_that_is_not_text_stays_text(scrim):
    scrim.wire().window('"\x1b]0;x\x07\udcff$(id)')
    assert (
        json.loads(scrim.run("scrimctl", "--json", "layers").stdout)["outputs"][0]["layers"][0][
            "name"
        ]
        == '"\x1b]0;x\x07\ufffd$(id)'
    )
    for command in ("layers", "windows"):
        assert "\x1b" not in scrim.run("scrimctl", command).stdout


@pytest.mark.parametrize("goes_by", ["no-buffer", "a-destroyed-buffer"])
def test_a_window_that_draws_before_its_first_configure(scrim, goes_by):
    wire = scrim.wire()
    surface = wire["wl_compositor"].create_surface()
    xdg = wire["xdg_wm_base"].get_xdg_surface(surface)
    xdg.get_toplevel().set_app_id("hasty")
    wire.show(surface, 50, 50, 0xFFFF0000)
    assert xdg.heard("configure")
    scrim.play("expect panel 320,240 #ff0000")
    buffer = wire.buffer(9, 9, 0) if goes_by == "a-destroyed-buffer" else None
    surface.attach(buffer, 0, 0)
    if buffer:
        buffer.destroy()
    surface.commit()
    wire.sync()
    assert not scrim.window("hasty")


def test_only_the_client_with_the_keyboard_may_make_up_a_serial_for_the_clipboard(scrim):
    def copy(wire, kind):
        manager = wire["wl_data_device_manager"]
        source = manager.create_data_source()
        source.offer(kind)
        manager.get_data_device(wire["wl_seat"]).set_selection(source, 0)
        wire.sync()
        return scrim.run("wl-paste", "--list-types").stdout.split()

    behind, focused = scrim.wire(), scrim.wire()
    for wire in (behind, focused):
        wire["wl_seat"].get_keyboard()
        wire.window("a")
    assert copy(focused, "x/focused") == ["x/focused"]
    assert copy(behind, "x/behind") == ["x/focused"]


def test_scales_that_an_output_has_had_leave_no_cursor_themes_behind(scrim):
    hands = scrim.client("pointer to 50,50\nctl sync")
    before = scrim.ctl("stats")["heap_bytes"]
    hands.run("".join(f"ctl output set HEADLESS-1 scale {n}\n" for n in (1.25, 1.5, 2, 3, 1)))
    assert scrim.ctl("stats")["heap_bytes"] < before + (128 << 10)
    assert scrim.panel()[50:70, 50:70].any(), "the cursor has gone"


@pytest.mark.parametrize("generations", [1, 3])
def test_a_popup_that_is_its_own_ancestor(scrim, generations):
    wire = scrim.wire()
    shell, positioner = wire["xdg_wm_base"], wire["xdg_wm_base"].create_positioner()
    positioner.set_size(9, 9)
    positioner.set_anchor_rect(0, 0, 1, 1)
    chain = [
        shell.get_xdg_surface(wire["wl_compositor"].create_surface()) for _ in range(generations)
    ]
    chain[0].get_popup(None, positioner).destroy()  # it keeps the role, and so can be a parent
    for parent, child in zip(chain, chain[1:]):
        child.get_popup(parent, positioner)
    with pytest.raises(ProtocolError, match="its own ancestor"):
        chain[0].get_popup(chain[-1], positioner)
        wire.sync()
    scrim.play(STILL_WORKS)
