"""Runs in the guest: reads the name of a case, runs it, and answers with what went wrong."""

import contextlib
import json
import pkgutil
import shutil
import signal
import subprocess
import sys
import traceback
from pathlib import Path

from harness.paths import TOP
from harness.session import Session
from kms import kernel, login
from kms.cases import CASES
from kms.checks import allow_more_time
from kms.devices import Keyboard, Mouse, Touchscreen
from kms.kinds import KINDS

HOME = Path("/run/home")
EXCHANGE = Path("/run/exchange")

# Small screens are quick to emulate.
CONFIG = "[output Virtual-1]\nmode = 640x480\n"


def load_drivers(kind):
    subprocess.run(["modprobe", "-a", "evdev", "uinput"], check=True)
    kernel.load_module("uleds.ko")
    kernel.load_module(kind.driver)
    if "create_default_dev=0" in kind.driver:
        kernel.make_vkms(monitors=2, overlays=2)
    subprocess.run(["udevadm", "settle"], check=True)
    kernel.plane_kinds()


class Guest:
    """Loading Mesa takes long here, so cases share one Scrim unless they ask for another."""

    def __init__(self, name):
        self.name, self.kind = name, KINDS[name]
        load_drivers(self.kind)
        if self.kind.systemd:
            login.prepare()
        self.keyboard, self.mouse, self.touchscreen = Keyboard(), Mouse(), Touchscreen()
        self.session = None
        self.options = None
        self.fault = Path("/run/fault")
        self.trace = Path("/run/trace")

    def start(self, renderer="gles2", config="", **environment):
        if (renderer, config, environment) != self.options:
            self.stop()
            faults = {
                "LD_PRELOAD": f"{TOP}/.build/test/tests/libkms-faults.so",
                "KMS_FAULT": str(self.fault),
                "KMS_TRACE": str(self.trace),
                "MESA_SHADER_CACHE_DIR": "/run/shaders",
            }
            self.session = Session(
                HOME,
                *("--backend=drm", f"--renderer={renderer}"),
                config=CONFIG + config,
                environment=faults | environment,
            )
            self.options = (renderer, config, environment)
            del self.session.environment["LD_PRELOAD"]
        return self.session

    def start_plainly(self):
        """With no flag and no config."""
        self.stop()
        environment = {"SHELL": "/bin/sh", "MESA_SHADER_CACHE_DIR": "/run/shaders"}
        self.session = Session(HOME, config=None, environment=environment)
        return self.session

    @contextlib.contextmanager
    def config(self, config):
        self.session.reload(CONFIG + config)
        yield
        self.session.reload(CONFIG)

    def photograph(self, output="Virtual-1"):
        """What the monitor shows."""
        from PIL import Image

        if kernel.is_on_vkms(output):
            return kernel.blend_planes(output)
        print(json.dumps({"head": int(output.split("-")[1]) - 1}), flush=True)
        sys.stdin.readline()
        return Image.open(EXCHANGE / "photograph.png").convert("RGB")

    def stop(self):
        session, self.session, self.options = self.session, None, None
        if session:
            session.stop()
        shutil.rmtree(HOME, ignore_errors=True)

    def end_clients(self):
        session = self.session
        while session and session.children:
            child = session.children.pop()
            child.kill()
            child.wait()
        while session and session.wires:
            session.wires.pop().close()
        if self.options:
            session.wait(lambda: not any(o["layers"] for o in session.ctl("layers")["outputs"]))

    def run(self, name):
        try:
            allow_more_time()
            CASES[self.name][name](self)
            self.end_clients()
            return None
        except Exception:
            report = traceback.format_exc()
        finally:
            signal.alarm(0)
        return report + (self.session.log.read_text()[-3000:] if self.session else "")


def call(guest, function, arguments):
    """For the benchmark. Answers with a list of the result, or with what went wrong."""
    try:
        return [pkgutil.resolve_name(function)(guest, *arguments)]
    except Exception:
        return traceback.format_exc()


def time_out(*_):
    raise TimeoutError("the case is stuck")


def main():
    signal.signal(signal.SIGALRM, time_out)
    guest = Guest(sys.argv[1])
    print(json.dumps("ready"), flush=True)
    while line := sys.stdin.readline():
        answer = call(guest, *json.loads(line)) if line[0] == "[" else guest.run(line.strip())
        print(json.dumps(answer), flush=True)


main()
