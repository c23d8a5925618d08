"""Starts each compositor in the same way: headless, 1920x1080 at 60 Hz, with pixman."""

import contextlib
import json
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from harness.paths import TOP

BUILD = TOP / ".build/release"
PEERS = ["sway", "labwc", "weston"]

SCRIM = "[appearance]\ncorner-radius = {radius}\n[session]\nxwayland = off\n"
SWAY = """output * mode 1920x1080@60Hz
default_border none
default_floating_border none
for_window [all] floating enable
xwayland disable
swaybg_command -
"""
WESTON = """[core]
idle-time=0
[shell]
panel-position=none
background-color=0xff232a36
startup-animation=none
animation=none
"""


def command_for(name, folder, radius):
    config = folder / "config"
    if name == "scrim":
        config.write_text(SCRIM.format(radius=radius))
        flags = ["--renderer=pixman", "--display=1920x1080@60,planes=1"]
        return [BUILD / "compositor/scrim", "-c", config, *flags]
    if name == "sway":
        config.write_text(SWAY)
        return ["sway", "--unsupported-gpu", "-c", config]
    if name == "weston":
        config.write_text(WESTON)
        flags = ["--renderer=pixman", "--width=1920", "--height=1080", "--refresh-rate=60000"]
        return ["weston", "--backend=headless", f"--config={config}", *flags]
    return ["labwc", "-C", folder]


class Compositor:
    def __init__(self, name, folder, radius):
        self.name, self.folder = name, folder
        self.environment = {
            "PATH": "/usr/bin",
            "HOME": str(folder),
            "XDG_RUNTIME_DIR": str(folder),
            "WLR_BACKENDS": "headless",
            "WLR_RENDERER": "pixman",
        }
        command = command_for(name, folder, radius)
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            command, env=self.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )

    def connect(self):
        """Waits for the answer to a first request, and notes how long that took."""
        while not (found := [p for p in self.folder.glob("wayland-?") if self.answers(p)]):
            assert self.process.poll() is None, f"{self.name} did not start"
            time.sleep(0.0005)
        self.start_ms = 1000 * (time.monotonic() - self.started)
        self.environment["WAYLAND_DISPLAY"] = found[0].name
        if self.name == "labwc":
            self.run("wlr-randr", "--output", "HEADLESS-1", "--custom-mode", "1920x1080@60")

    def answers(self, path):
        with socket.socket(socket.AF_UNIX) as probe:
            if probe.connect_ex(str(path)):
                return False
            probe.send(bytes([1, 0, 0, 0, 0, 0, 12, 0, 2, 0, 0, 0]))  # wl_display.sync
            return bool(probe.recv(12))

    def run(self, *command):
        options = {"stdout": subprocess.PIPE, "check": True, "timeout": 600}
        return subprocess.run(command, env=self.environment, **options).stdout

    def measure(self, surfaces, frames, pace="paced"):
        return json.loads(self.run(BUILD / "tests/bench-client", str(frames), pace, *surfaces))

    @contextlib.contextmanager
    def showing(self, surfaces):
        command = [BUILD / "tests/bench-client", "0", "paced", *surfaces]
        with subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE) as client:
            client.stdout.readline()
            yield
            client.kill()

    def stats(self):
        return json.loads(self.run(BUILD / "clients/scrimctl", "--json", "stats"))["outputs"][0]

    def total(self, pattern, *keys):
        files = Path(f"/proc/{self.process.pid}").glob(pattern)
        rows = [line.split() for path in files for line in path.read_text().splitlines()]
        return sum(int(row[1]) for row in rows if row[0].rstrip(":") in keys)

    def private_mib(self):
        return self.total("status", "RssAnon") / 1024

    def wake_ups(self):
        return self.total("task/*/status", "voluntary_ctxt_switches")


@contextlib.contextmanager
def running(name, radius=0):
    with tempfile.TemporaryDirectory(prefix="scrim-bench-", dir="/tmp") as folder:
        compositor = Compositor(name, Path(folder), radius)
        try:
            compositor.connect()
            yield compositor
        finally:
            compositor.process.terminate()
            compositor.process.wait()
