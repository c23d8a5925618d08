"""A window with `capture = off` shows on the monitor and in no capture."""

import pytest
from harness.pictures import load, matches
from harness.seat import Program
from harness.x11 import X11

RULE = "[rule secret]\napp-id = secret\ncapture = off\n"
RED, BOX = "#ff0000", "#303030"
SECRET = f"window secret 200x150 at=100,100 color={RED} decorated=on content=video\n"


def captures(scrim):
    scrim.run("grim", "-l", "0", "shot.png")
    scrim.run("grim", "-l", "0", "-c", "-g", "0,0 400x400", "part.png")
    return scrim.picture(), load(scrim.folder / "shot.png"), load(scrim.folder / "part.png")


def has_red(picture):
    """Even a trace, as a blur would leave."""
    return (picture[..., 0] > picture[..., 2]).any()


def assert_protected(scrim):
    assert not any(map(has_red, captures(scrim)))
    assert has_red(scrim.panel())


@pytest.mark.parametrize("planes", ["on", "off"])
def test_it_is_a_plain_box_in_screenshots_and_in_blurs_within_them(start, renderer, planes):
    scrim = start(renderer=renderer, config=RULE)
    scrim.ctl("planes", planes)
    client = scrim.client(SECRET + "frame")
    assert (("secret", "device") in scrim.decisions()) == (planes == "on")
    for picture in captures(scrim):
        assert matches(picture[80:240, 110:290], BOX).all()
    client.run(f"subsurface part 50x50 parent=secret at=180,130 color={RED}")
    client.run(f"popup menu 60x60 parent=secret at=-30,100 color={RED}")
    client.run("layer glass 200x200 at=250,50 color=#00000010 blur=20\nframe")
    assert_protected(scrim)
    assert has_red(scrim.panel()[:200, 305:])


def test_a_window_that_is_the_primary_buffer(start):
    scrim = start(config=RULE)
    scrim.client(f"window secret 64x64 state=fullscreen color={RED}\nframe 2")
    assert scrim.decisions() == [("secret", "device")]
    assert_protected(scrim)


def test_a_rule_takes_effect_at_a_reload_and_at_a_change_of_title(scrim):
    client = scrim.client(
        f"{SECRET}frame\npopup menu 60x60 parent=secret at=-30,9 color={RED}\nframe"
    )
    client.run(f"layer note 30x30 at=0,0 color={RED}\nframe")
    assert all(map(has_red, captures(scrim)))
    rules = "[rule a]\ntitle = *Bank*\ncapture = off\n[rule b]\nnamespace = note\ncapture = off"
    scrim.reload(rules)
    assert not has_red(scrim.picture()[:40]) and has_red(scrim.picture()[40:])
    client.run("set secret title=MyBank\nframe")
    assert_protected(scrim)


def test_a_capture_that_waits_through_a_change_of_mode(start):
    scrim = start(config=RULE)
    scrim.client(SECRET + "frame")
    wire = scrim.wire()
    with open(scrim.folder / "pixels", "w+b", buffering=0) as pixels:
        pixels.truncate(4 * 400 * 400)
        pool = wire["wl_shm"].create_pool(pixels.fileno(), 4 * 400 * 400)
        for step in range(4):
            manager, output = wire["zwlr_screencopy_manager_v1"], wire["wl_output"]
            frame = manager.capture_output_region(0, output, 0, 0, 400, 400)
            format, *size = frame.wait("buffer")
            frame.copy_with_damage(pool.create_buffer(0, *size, format))
            wire.sync()
            scrim.ctl("output", "set", "HEADLESS-1", "mode", f"{700 + step}x500")
            frame.wait("ready")
            pixels.seek(4 * (400 * 150 + 150))
            assert pixels.read(3) == bytes.fromhex(BOX[1:])


def test_the_icon_of_a_drag_from_it(start):
    scrim = start(config=RULE)
    wire = scrim.wire()
    pointer = wire["zwlr_virtual_pointer_manager_v1"].create_virtual_pointer(None)
    program = Program(wire, "secret", 0xFF0000FF)
    scrim.client("layer bar 9x9 at=0,0 layer=overlay keyboard=exclusive\nframe")  # it has the keys
    pointer.motion_absolute(0, 320, 240, 640, 480)
    pointer.button(0, 0x110, 1)
    pointer.frame()
    icon = wire["wl_compositor"].create_surface()
    device = wire["wl_data_device_manager"].get_data_device(wire["wl_seat"])
    device.start_drag(None, program.window, icon, program.pointer.wait("button")[0])
    wire.show(icon, 70, 70, 0xFFFF0000)
    assert_protected(scrim)


def test_the_menus_of_an_x11_window(start):
    scrim = start(config="[session]\nxwayland = on\n[rule a]\napp-id = ?ff0000\ncapture = off")
    x11 = X11(scrim)
    x11.show(RED)
    x11.show("#fe0000", (10, 10, 50, 50), override_redirect=True)
    assert_protected(scrim)
