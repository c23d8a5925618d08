"""A sysfs and a udev of umockdev's making. The test bed lives in a process of its own, because
that has to run under umockdev's preloaded library too."""

import json
import subprocess
import sys
from pathlib import Path

CARD = "/devices/pci0000:00/0000:00:02.0/drm/card0"


class Testbed:
    __test__ = False

    def __init__(self):
        self.process = subprocess.Popen(
            ["umockdev-wrapper", sys.executable, "-I", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.root = Path(self.call("get_root_dir"))
        self.environment = {
            "LD_PRELOAD": "libumockdev-preload.so.0",
            "UMOCKDEV_DIR": str(self.root),
        }

    def call(self, *words):
        print(json.dumps(words), file=self.process.stdin, flush=True)
        return json.loads(self.process.stdout.readline())

    def add(self, name, kind="raw", connector=None, maximum=255, raw=36):
        """`kind` is a backlight's type, or "led"."""
        parent = f"{CARD}/card0-{connector}" if connector else "/devices/platform/board"
        subsystem = "leds" if kind == "led" else "backlight"
        path = f"{parent}/{subsystem}/{name}"
        lines = [f"P: {path}", f"E: SUBSYSTEM={subsystem}", f"A: type={kind}"]
        lines += [f"A: max_brightness={maximum}", f"A: brightness={raw}"]
        self.call("add_from_string", "\n".join(lines) + "\n")
        return Device(self, "/sys" + path)

    def close(self):
        self.process.communicate()


class Device:
    def __init__(self, testbed, path):
        self.testbed, self.path = testbed, path
        self.file = testbed.root / path[1:] / "brightness"

    @property
    def raw(self):
        return int(self.file.read_text().split()[0])

    def event(self, action):
        self.testbed.call("uevent", self.path, action)

    def remove(self):
        self.testbed.call("remove_device", self.path)


if __name__ == "__main__":
    import gi

    gi.require_version("UMockdev", "1.0")
    from gi.repository import UMockdev

    testbed = UMockdev.Testbed.new()
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        print(json.dumps(getattr(testbed, method)(*arguments)), flush=True)
    del testbed
