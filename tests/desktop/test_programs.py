"""The programs that people put a desktop together from."""

import json
import os
import select
import signal
import subprocess
from pathlib import Path

import numpy as np
from harness.bus import Bus
from harness.pictures import PLANE_TOLERANCE, difference, load, matches

PIPE = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}


def wait_for_color(scrim, color, least=500):
    """Returns the middle of what has that colour."""

    def middle():
        ys, xs = np.nonzero(matches(scrim.panel(), color))
        return len(xs) >= least and f"{int(xs.mean())},{int(ys.mean())}"

    return scrim.wait(middle)


def test_gtk4(scrim):
    hands = scrim.client("pointer to 0,0")
    program = scrim.spawn(
        *("python3", Path(__file__).with_name("gtk_program.py")),
        environment={"GSK_RENDERER": "cairo", "GTK_A11Y": "none"},
        **PIPE,
    )
    hands.run(f"pointer to {wait_for_color(scrim, '#ff0000')}\npointer click")
    hands.run(f"pointer to {wait_for_color(scrim, '#00ff00')}\npointer click")
    assert program.stdout.readline() == "chosen\n"
    assert difference(scrim.panel(), scrim.picture()) <= PLANE_TOLERANCE
    scrim.ctl("window", "close")
    assert program.wait() == 0


def test_waybar_takes_its_room_and_its_taskbar_brings_a_window_back(scrim, folder):
    taskbar = {"format": "{title}", "on-click": "activate"}
    config = {"height": 30, "modules-left": ["wlr/taskbar"], "wlr/taskbar": taskbar}
    (scrim.folder / "bar.json").write_text(json.dumps(config))
    (scrim.folder / "bar.css").write_text(
        "* { font-size: 10px; min-height: 0; } #taskbar button { background: #0f0; }"
    )
    client = scrim.client("window a 50x50 title=Task\nframe\nctl window minimize\npointer to 0,99")
    with Bus(folder / "bus") as bus:
        environment = {"DBUS_SESSION_BUS_ADDRESS": bus.address, "NO_AT_BRIDGE": "1"}
        scrim.spawn("waybar", "-c", "bar.json", "-s", "bar.css", environment=environment)
        button = wait_for_color(scrim, "#00ff00", 200)
        assert scrim.output("outputs")["usable"] == [0, 30, 640, 450]
        client.run(f"pointer to {button}\npointer click\nwait layer a rounded")


def test_fuzzel_takes_what_wtype_types(scrim):
    client = scrim.client("window a 50x50\nframe")
    fuzzel = scrim.spawn("fuzzel", "--dmenu", "-b", "0000ffff", **PIPE)
    wait_for_color(scrim, "#0000ff")
    scrim.run("wtype", "cher", "-k", "Return")
    assert fuzzel.communicate()[0] == "cher\n"
    client.run("wait layer launcher hidden\nexpect count a 0 key [a-z] down\nforget a")
    scrim.run("wtype", "ü")
    client.run("expect event a key udiaeresis down")


def test_mako_shows_a_notification_and_a_click_dismisses_it(scrim, folder):
    hands = scrim.client("pointer to 0,400")
    with Bus(folder / "bus") as bus:
        scrim.environment["DBUS_SESSION_BUS_ADDRESS"] = bus.address
        scrim.spawn("mako", "--background-color", "#ff00ff")
        bus.wait_for("org.freedesktop.Notifications")
        scrim.run("notify-send", "Hello")
        hands.run(f"pointer to {wait_for_color(scrim, '#ff00ff')}\npointer click")
        hands.run("wait layer notifications hidden")


def test_swaylock(scrim):
    client = scrim.client("window a 50x50\nframe")
    swaylock = scrim.spawn("swaylock", "-c", "0000ff")
    scrim.wait(lambda: matches(scrim.panel(), "#0000ff").all())
    client.run("key x\nexpect count a 0 key x *")
    scrim.wait(lambda: not matches(scrim.panel(), "#0000ff").all())  # its ring shows the key
    swaylock.send_signal(signal.SIGUSR1)
    client.run("wait layers a:rounded")


def test_swayidle_turns_the_screen_off_and_input_wakes_it(scrim):
    off, on = "scrimctl output power off", "scrimctl output power on"
    scrim.spawn("swayidle", "-w", "timeout", "1", off, "resume", on)
    scrim.wait(lambda: not scrim.output("outputs")["power"])
    with scrim.watch() as watcher:
        scrim.client("key a")
        assert watcher.until(lambda event: event["event"] == "outputs")["outputs"][0]["power"]


def test_wlr_randr(start):
    scrim = start("640x480@500,name=A", "320x240@500,name=B")
    scrim.run(
        *("wlr-randr", "--output", "A", "--pos", "0,0", "--output", "B", "--pos", "640,100"),
        *("--custom-mode", "600x300@100", "--scale", "1.5", "--transform", "90"),
    )
    assert scrim.ctl("outputs")["outputs"][1]["box"] == [640, 100, 200, 400]
    scrim.run("wlr-randr", "--output", "B", "--off")
    scrim.ctl("output", "set", "A", "scale", "2")
    listed = {each["name"]: each for each in json.loads(scrim.run("wlr-randr", "--json").stdout)}
    assert listed["A"]["scale"] == 2 and not listed["B"]["enabled"]
    assert scrim.run("wlr-randr", "--output", "A", "--scale", "900", check=False).returncode
    assert scrim.output("outputs")["scale"] == 2


def test_the_tint_of_wlsunset_stays_when_a_layer_is_offloaded(scrim):
    client = scrim.client("ctl planes off\nlayer video 200x100 at=0,0 color=#ffffff\nframe")
    wlsunset = scrim.spawn("wlsunset", "-t", "3000", "-T", "3001", "-S", "06:00", "-s", "18:00")
    scrim.wait(lambda: scrim.panel()[50, 50, 2] < 200)
    tinted = scrim.panel()
    client.run("ctl planes on\nexpect layers video:device")
    assert difference(scrim.panel(), tinted) == 0 and tinted[50, 50, 0] == 255
    wlsunset.kill()
    client.run("wait panel 50,50 #ffffff")


def test_wl_clipboard(scrim):
    for options, text in (([], "copied"), (["--primary"], "selected")):
        watcher = scrim.spawn("wl-paste", *options, "--watch", "cat", **PIPE)
        scrim.spawn("wl-copy", "--foreground", *options, text + "\n")
        assert watcher.stdout.readline() == text + "\n"
    assert scrim.run("wl-paste", "-n").stdout == "copied\n"

    # foot has no data-control, so this goes by the ordinary protocols.
    os.mkfifo(scrim.folder / "pasted")
    scrim.spawn("foot", "sh", "-c", "cat >pasted")
    scrim.wait(lambda: scrim.window("foot"))
    with (scrim.folder / "pasted").open() as pasted:
        keys = scrim.client("key Ctrl+Shift+v")
        assert pasted.readline() == "copied\n"
        # foot ignores a paste until it has seen the last one's end, which nothing tells us.
        while not select.select([pasted], [], [], 0)[0]:
            keys.run("key Shift+Insert")
        assert pasted.readline() == "selected\n"


def test_wf_recorder_records_a_video_on_a_plane(start):
    scrim = start("320x240@60")
    client = scrim.client("layer video 160x240 at=0,0 color=#ff0000 animate=on\nframe")
    recorder = scrim.spawn("wf-recorder", "--no-dmabuf", "-c", "ffv1", "-f", "film.mkv")
    while scrim.decisions() != [("video", "capture")]:
        assert recorder.poll() is None
        client.run("frame")
    client.run("frame 10")
    recorder.send_signal(signal.SIGINT)
    while recorder.poll() is None:
        client.run("frame")
    client.run("wait layers video:device")
    scrim.run("mpv", "--no-config", "--vo=image", "--vo-image-format=png", "--frames=1", "film.mkv")
    frame = load(scrim.folder / "00000001.png")
    assert matches(frame[120, 80], "#ff0000", 30) and matches(frame[120, 240], "#000000", 30)
