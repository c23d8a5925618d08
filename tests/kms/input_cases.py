"""What needs a real seat: libinput's devices, and being the user's own session."""

import os
from pathlib import Path

from harness.bus import Bus
from kms.checks import DMABUF, case, same, shown
from kms.devices import BTN_LEFT, KEY_A, KEY_LEFTSHIFT, KEY_Y
from kms.devices import Keyboard, Led, Lid, Mouse
from kms.kernel import lit_planes, vt_activate


@case("vkms")
def a_key_and_a_click_reach_a_client_through_libinput(guest):
    scrim = guest.start()
    client = scrim.client(f"window video 300x200 at=0,0 radius=0 {DMABUF}\nframe")
    client.run("wait event video keyboard-enter")
    guest.keyboard.tap(KEY_A)
    client.run("wait event video key a down\nwait event video key a up")
    guest.mouse.move(-2000, -2000)
    guest.mouse.move(20, 20)
    guest.mouse.tap(BTN_LEFT)
    client.run("wait event video button left down")
    shown(client, "video")
    same(scrim.decisions(), [("video", "device")])
    same([kind for kind, _, _ in lit_planes()], ["cursor", "overlay", "primary"])


@case("vkms")
def a_touch_reaches_a_client_and_can_drag_its_window(guest):
    scrim = guest.start()
    client = scrim.client("window a 200x100 at=100,100\nframe")
    guest.touchscreen.down(150, 120)
    guest.touchscreen.up()
    client.run("wait event a touch down 50,20\nwait event a touch up\nset a on-press=move")
    guest.touchscreen.down(150, 120)
    client.run("wait event a touch down *\nctl sync")
    guest.touchscreen.move(190, 150)
    client.run("wait answer windows /windows/0/box [140,130,200,100]")
    guest.touchscreen.up()


@case("vkms")
def a_usb_touchscreen_lies_on_the_external_output_unless_the_config_says_otherwise(guest):
    scrim = guest.start()
    client = scrim.client("ctl display add 320x240,name=eDP-1")
    client.run("layer monitor 0x0 output=Virtual-1\nlayer panel 0x0 output=eDP-1\nframe")

    def touch_arrives(where):
        client.run("frame\nforget monitor\nforget panel")
        guest.touchscreen.down(160, 120)
        guest.touchscreen.up()
        client.run(f"wait event {where}")

    touch_arrives("monitor touch down 160,120")
    with guest.config("[output Virtual-1]\ntransform = 90"):
        touch_arrives("monitor touch down 360,160")
    with guest.config("[output eDP-1]\ntouchscreen = touch*"):
        touch_arrives("panel touch down 80,60")
    scrim.ctl("display", "remove", "eDP-1")


@case("vkms")
def a_keyboard_unplugged_with_a_modifier_held_leaves_none_stuck(guest):
    client = guest.start().client("window a 200x100\nframe")
    for _ in range(3):
        guest.keyboard.press(KEY_LEFTSHIFT)
        client.run("wait event a key Shift_L down")
        guest.keyboard.unplug()
        guest.mouse.unplug()
        guest.keyboard, guest.mouse = Keyboard(), Mouse()
        client.run("ctl sync\nctl sync")
        guest.keyboard.tap(KEY_A)
        client.run("wait event a key a down")


@case("vkms")
def the_layout_follows_a_reload(guest):
    scrim = guest.start()
    client = scrim.client("window a 200x100\nframe")
    with guest.config("[keyboard]\nlayout = de"):
        guest.keyboard.tap(KEY_Y)
        client.run("wait event a key z down")


@case("vkms")
def the_lid_switch_covers_the_panel(guest):
    scrim = guest.start()
    lid = Lid()
    client = scrim.client("ctl display add 320x240,name=eDP-1")
    for closed, enabled in ((1, "false"), (0, "true")):
        lid.set_closed(closed)
        client.run(f"wait answer outputs /outputs/1/enabled {enabled}")
    client.run("ctl display remove eDP-1")
    lid.unplug()


@case("vkms")
def an_override_drives_a_kernel_led_and_the_base_returns(guest):
    scrim = guest.start()
    # vkms' connector is not a built-in one, so a virtual display stands in for the panel.
    client = scrim.client("ctl display add 320x240,name=DSI-1")
    led = Led("lcd-backlight", 255)
    scrim.wait(lambda: scrim.brightness("DSI-1")["device"] == "lcd-backlight")
    led.file.write_text("36")
    scrim.wait(lambda: round(255 * scrim.brightness("DSI-1")["base"]) == 36)
    client.run("layer player 50x50 output=DSI-1 brightness=3366\nframe")
    led.wait_for(86)

    vt_activate(2)
    scrim.wait(lambda: scrim.brightness("DSI-1")["reason"] == "off")
    led.file.write_text("200")  # the other session's doing
    led.wait_for(200)
    vt_activate(1)
    led.wait_for(86)
    client.kill()
    led.wait_for(36)
    led.unplug()
    scrim.wait(lambda: scrim.brightness("DSI-1")["device"] is None)
    scrim.ctl("display", "remove", "DSI-1")


@case("vkms")
def a_bus_service_started_from_autostart_finds_the_session(guest):
    told = Path("/run/told")
    os.mkfifo(told)
    with Bus(Path("/run/bus"), {"test.Env": f"/bin/sh -c 'env >{told}'"}) as bus:
        config = "[session]\nxwayland = on\n[autostart]\n"
        config += "service = dbus-send --print-reply --dest=test.Env / test.Env.Start"
        scrim = guest.start("pixman", config, DBUS_SESSION_BUS_ADDRESS=bus.address)
        seen = dict(line.split("=", 1) for line in told.read_text().splitlines())
    for name in ("WAYLAND_DISPLAY", "DISPLAY"):
        same(seen[name], scrim.environment[name])
    same(seen["XDG_CURRENT_DESKTOP"], "Scrim")
