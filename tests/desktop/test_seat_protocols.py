"""Drag and drop, constraints, input methods, inhibitors and cursors."""

import os

import pytest
from harness.pictures import load, matches


@pytest.fixture
def hands(scrim):
    return scrim.client("pointer to 320,240\nkey Shift")


def test_drag_and_drop(scrim, hands):
    giver, taker = scrim.wire(), scrim.wire()
    pointer = giver["wl_seat"].get_pointer()
    target = taker["wl_data_device_manager"].get_data_device(taker["wl_seat"])
    taker.window("taker")
    scrim.ctl("window", "move", "0,0")
    origin = giver.window("giver")
    hands.run("ctl sync\npointer down")
    source = giver["wl_data_device_manager"].create_data_source()
    source.offer("text/plain")
    source.set_actions(1)
    icon = giver["wl_compositor"].create_surface()
    device = giver["wl_data_device_manager"].get_data_device(giver["wl_seat"])
    device.start_drag(source, origin, icon, pointer.wait("button")[0])
    giver.show(icon, 40, 40, 0xFFFF0000)
    hands.run("pointer to 50,60\nexpect panel 85,95 #ff0000")

    serial, _, x, y, offer = target.wait("enter")
    assert (int(x), int(y)) == (50, 60)
    offer.accept(serial, "text/plain")
    offer.set_actions(1, 1)
    taker.sync()
    hands.run("pointer up\nexpect layer drag-icon hidden")
    target.wait("drop")
    reading, writing = os.pipe()
    offer.receive("text/plain", writing)
    os.write(source.wait("send")[1], b"dropped")
    assert os.read(reading, 100) == b"dropped"


def test_a_locked_pointer_stays_and_its_motion_is_still_told(scrim, hands):
    wire = scrim.wire()
    pointer = wire["wl_seat"].get_pointer()
    relative = wire["zwp_relative_pointer_manager_v1"].get_relative_pointer(pointer)
    surface = wire.window("game")
    lock = wire["zwp_pointer_constraints_v1"].lock_pointer(surface, pointer, None, 2)
    lock.wait("locked")
    pointer.events.clear()
    hands.run("pointer by 500,7")
    assert relative.wait("relative_motion")[2:4] == (500, 7)
    assert not pointer.heard("motion") and not pointer.heard("leave")
    hands.run("window other 20x20 at=0,0\nframe")
    lock.wait("unlocked")


def test_a_confined_pointer_stops_at_the_edge(scrim, hands):
    wire = scrim.wire()
    pointer = wire["wl_seat"].get_pointer()
    surface = wire.window("game")
    wire["zwp_pointer_constraints_v1"].confine_pointer(surface, pointer, None, 2).wait("confined")
    hands.run("pointer by 300,0")
    assert int(pointer.heard("motion")[-1][1]) == 199


def test_an_input_method_types_into_a_field(scrim, hands):
    program, ime = scrim.wire(), scrim.wire()
    keyboard = program["wl_seat"].get_keyboard()
    method = ime["zwp_input_method_manager_v2"].get_input_method(ime["wl_seat"])
    field = program["zwp_text_input_manager_v3"].get_text_input(program["wl_seat"])
    program.window("editor")
    field.wait("enter")
    field.enable()
    field.set_surrounding_text("abc", 3, 3)
    field.set_cursor_rectangle(10, 20, 2, 15)
    field.commit()
    method.wait("activate")
    assert method.wait("surrounding_text") == ("abc", 3, 3)

    candidates = ime["wl_compositor"].create_surface()
    method.get_input_popup_surface(candidates)
    grab = method.grab_keyboard()
    ime.show(candidates, 30, 20)
    assert [230, 200, 30, 20] in [layer["box"] for layer in scrim.output("layers")["layers"]]
    hands.run("key a")
    assert grab.wait("key")[2] == 30 and not keyboard.heard("key")
    method.commit_string("あ")
    method.commit(len(method.heard("done")))
    assert field.wait("commit_string") == ("あ",)


def test_a_client_can_take_the_shortcuts_but_not_those_marked_always(scrim, hands):
    wire = scrim.wire()
    keyboard = wire["wl_seat"].get_keyboard()
    manager = wire["zwp_keyboard_shortcuts_inhibit_manager_v1"]
    manager.inhibit_shortcuts(wire.window("vm"), wire["wl_seat"]).wait("active")
    hands.run("key Super+2\nkey XF86MonBrightnessDown")
    assert scrim.output("outputs")["workspace"] == 1 and scrim.brightness()["base"] < 1
    assert [key for _, _, key, down in keyboard.heard("key") if down] == [125, 3]


def test_idle_is_inhibited_only_while_the_surface_is_in_view(scrim, hands):
    wire = scrim.wire()
    wire["zwp_idle_inhibit_manager_v1"].create_inhibitor(wire.window("player"))
    hands.run("frame")
    notification = wire["ext_idle_notifier_v1"].get_idle_notification(1, wire["wl_seat"])
    hands.run("layer clock 9x9 at=0,0 animate=on\nframe 20")  # 40 ms of vblanks
    assert not notification.heard("idled")
    scrim.ctl("workspace", 2)
    notification.wait("idled")
    hands.run("pointer by 1,1")
    notification.wait("resumed")


def test_a_client_chooses_the_cursor_by_shape_or_surface(scrim, hands):
    wire = scrim.wire()
    pointer = wire["wl_seat"].get_pointer()
    wire.window("a")
    serial = pointer.wait("enter")[0]
    arrow = scrim.panel()
    wire["wp_cursor_shape_manager_v1"].get_pointer(pointer).set_shape(serial, 9)  # text
    wire.sync()
    assert (scrim.panel() != arrow).any()
    image = wire["wl_compositor"].create_surface()
    pointer.set_cursor(serial, image, 0, 0)
    wire.show(image, 8, 8, 0xFF00FF00)
    assert matches(scrim.panel(), "#00ff00").sum() == 64


def test_the_cursor_returns_to_its_plane_after_a_capture(scrim, hands):
    def has_cursor(*flags):
        scrim.run("grim", "-l", "0", *flags, "shot.png")
        return load(scrim.folder / "shot.png").any()

    assert not has_cursor() and has_cursor("-c")
    scrim.wait(lambda: not scrim.output("layers")["layers"])
    assert not has_cursor() and scrim.panel().any()
