"""Runs in the GPU guest: starts one compositor on DRM, and measures workloads on it."""

import contextlib
import fcntl
import json
import math
import os
import struct
import subprocess
import tempfile
import termios
import time
from pathlib import Path

from bench.counters import Counters
from harness.control import until
from harness.paths import BUILD
from kms.devices import BTN_LEFT, EV_ABS, EV_KEY, KEY_LEFTMETA, Uinput

NOBODY = 65534  # Wayfire will not run as root
WARM_UP = 30
BLUR = 40  # how far Wayfire's default blur reaches

WALLPAPER = "0,0,1280,800,255"
GLASS = "0,0,800,500,160"
STILL_GLASS = [f"{100 + 40 * i},{60 + 30 * i},800,500,160" for i in range(5)]
WINDOW = ["0,0,640,400,255"]

# The clients from the bottom up, as bench-client's surfaces.
CLIENTS = {
    "video": [["0,0,1280,720,255,1280,720"]],
    "dmabuf": [],
    "typing": [["0,0,1280,720,255,16,24"]],
    "stack": [[WALLPAPER, *STILL_GLASS, "340,230,600,340,160,600,340"]],
    "drag": [WINDOW],
    "cursor": [WINDOW],
    "still blur": [[WALLPAPER], [f"{GLASS},800,500,{BLUR}"]],
    "changing blur": [[WALLPAPER + ",1280,800"], [f"{GLASS},0,0,{BLUR}"]],
}

# Each is told to centre windows, to draw no frame, and to move a window with Super and a button.
CONFIGS = {
    "scrim": "[appearance]\ncorner-radius = 0\n[session]\nxwayland = off\n",
    "sway": """default_floating_border none
for_window [all] floating enable
floating_modifier Mod4
xwayland disable
swaybg_command -
""",
    "labwc": """<labwc_config><placement><policy>center</policy></placement>
<resistance><screenEdgeStrength>0</screenEdgeStrength></resistance>
<mouse><context name="Frame"><mousebind button="W-Left" action="Drag"><action name="Move"/>
</mousebind></context></mouse></labwc_config>""",
    "wayfire": """[core]
plugins = move place blur
xwayland = false
[blur]
blur_by_default = app_id is "blurred"
""",
}
COMMANDS = {
    "scrim": [f"{BUILD}/compositor/scrim", "-c"],
    "sway": ["sway", "-c"],
    "labwc": ["labwc", "-c"],
    "wayfire": ["wayfire", "-c"],
}


class Compositor:
    def __init__(self, name, folder, stack):
        self.folder = folder
        (folder / "config.ini").write_text(CONFIGS[name])
        os.chown(folder, NOBODY, NOBODY)
        for shared in ("/run/seatd.sock", "/dev/dri/renderD128"):
            os.chmod(shared, 0o666)
        self.environment = {
            "PATH": "/usr/bin",
            "HOME": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "MESA_SHADER_CACHE_DIR": "/tmp/shaders",
            "WLR_XWAYLAND": "/bin/true",
        }
        self.counters = Counters(folder / "counts")
        self.process = self.spawn(
            stack, [*COMMANDS[name], folder / "config.ini"], self.counters.environment
        )
        socket = until(lambda: self.check() and next(folder.glob("wayland-?"), None))
        self.environment["WAYLAND_DISPLAY"] = socket.name

    def check(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()[-2000:]
        return True

    def spawn(self, stack, command, environment=None, **options):
        with (self.folder / "log").open("a") as log:
            process = subprocess.Popen(
                command,
                env=self.environment | (environment or {}),
                **{"user": NOBODY, "group": NOBODY, "stdout": log, "stderr": log} | options,
            )
        stack.enter_context(process)
        stack.callback(process.terminate)
        return process

    def cpu_ns(self):
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads)


def show(compositor, stack, surfaces):
    """Returns a function that counts the client's frames."""
    command = [BUILD / "tests/bench-client", "0", "endless", *surfaces]
    pipe = compositor.spawn(stack, command, stdout=subprocess.PIPE).stdout

    def frames():
        return struct.unpack("i", fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)))[0]

    until(lambda: compositor.check() and frames())
    return frames


def show_dmabuf(compositor, stack):
    counters = Counters(compositor.folder / "client-counts")
    compositor.spawn(stack, ["weston-simple-egl", "-o"], counters.environment)
    return lambda: counters.read()["draws"]


def circle(guest, pointer, stack, dragging):
    """Returns a function that moves the pointer on, and counts its moves."""
    moves = 0

    def move():
        nonlocal moves
        moves += 1
        x, y = 640 + 100 * math.cos(moves / 10), 400 + 100 * math.sin(moves / 10)
        pointer.send((EV_ABS, 0, int(x)), (EV_ABS, 1, int(y)))
        return moves

    move()
    if dragging:
        for device, code in ((guest.keyboard, KEY_LEFTMETA), (pointer, BTN_LEFT)):
            time.sleep(0.2)
            device.press(code)
            stack.callback(device.send, (EV_KEY, code, 0))
    return move


def advance(progress, frames):
    first = progress()
    while (done := progress() - first) < frames:
        time.sleep(1 / 25)
    return done


def measure(guest, compositor, pointer, workload, frames):
    with contextlib.ExitStack() as stack:
        clients = [show(compositor, stack, surfaces) for surfaces in CLIENTS[workload]]
        if workload == "dmabuf":
            progress = show_dmabuf(compositor, stack)
        elif workload in ("drag", "cursor"):
            progress = circle(guest, pointer, stack, workload == "drag")
        else:
            progress = clients[0 if workload == "changing blur" else -1]
        advance(progress, WARM_UP)
        print(json.dumps({"shows": workload}), flush=True)
        guest.photograph()  # which also brings all of QEMU's window on to the screen
        advance(progress, WARM_UP // 3)
        print(json.dumps({"mark": workload}), flush=True)
        counts, cpu, start = compositor.counters.read(), compositor.cpu_ns(), time.monotonic()
        done = advance(progress, frames)
        totals = compositor.counters.since(counts) | {"cpu_us": (compositor.cpu_ns() - cpu) / 1000}
        print(json.dumps({"mark": workload}), flush=True)
        rate = {"frames": done, "fps": done / (time.monotonic() - start)}
    return {name: total / done for name, total in totals.items()} | rate


def run(guest, name, workloads, frames):
    """The figures for each frame of each workload."""
    with contextlib.ExitStack() as stack:
        pointer = Uinput("pointer", {EV_KEY: [BTN_LEFT], EV_ABS: [0, 1]}, [(0, 1279), (1, 799)])
        stack.callback(pointer.unplug)
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        compositor = Compositor(name, folder, stack)
        return [measure(guest, compositor, pointer, workload, frames) for workload in workloads]
