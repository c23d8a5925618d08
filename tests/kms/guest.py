"""Runs in the guest: reads the name of a case, runs it, and answers with what went wrong."""

import contextlib
import json
import shutil
import signal
import sys
import traceback
from pathlib import Path

from harness.control import PATIENCE
from harness.session import Session
from kms.cases import CASES
from kms.devices import Keyboard, Mouse, Touchscreen, plug_monitor, vt_activate

HOME = Path("/run/home")

# Under emulation a single test commit can take longer than a whole frame does on hardware.
CONFIG = """
search-time = 300
[output Virtual-1]
mode = 640x480
"""


class Guest:
    """Loading llvmpipe takes long here, so cases share one Scrim unless they ask for another."""

    def __init__(self):
        self.keyboard, self.mouse, self.touchscreen = Keyboard(), Mouse(), Touchscreen()
        self.session = None
        self.options = None
        self.fault = HOME / "fault"

    def start(self, renderer="gles2", config="", **environment):
        if (renderer, config, environment) != self.options:
            self.stop()
            self.options = (renderer, config, environment)
            faults = {"LD_PRELOAD": "/run/helpers/libkms-faults.so", "KMS_FAULT": str(self.fault)}
            self.session = Session(
                HOME,
                *("--backend=drm", f"--renderer={renderer}"),
                config=CONFIG + config,
                environment=faults | {"MESA_SHADER_CACHE_DIR": "/run/shaders"} | environment,
            )
            del self.session.environment["LD_PRELOAD"]
        return self.session

    @contextlib.contextmanager
    def config(self, config):
        self.session.reload(CONFIG + config)
        yield
        self.session.reload(CONFIG)

    def stop(self):
        session, self.session, self.options = self.session, None, None
        if session:
            session.stop()
        shutil.rmtree(HOME, ignore_errors=True)

    def end_clients(self):
        while self.session and self.session.children:
            child = self.session.children.pop()
            child.kill()
            child.wait()
        if self.session:
            self.session.wait(lambda: not self.session.decisions())

    def run(self, name):
        try:
            signal.alarm(2 * PATIENCE)
            CASES[name](self)
            self.end_clients()
            return None
        except Exception:
            report = traceback.format_exc()
        finally:
            signal.alarm(0)
        if self.session:
            report += self.session.log.read_text()[-1500:]
            self.session.kill()
        self.stop()
        plug_monitor(True)
        vt_activate(1)
        return report


def time_out(*_):
    raise TimeoutError("the case is stuck")


def main():
    signal.signal(signal.SIGALRM, time_out)
    guest = Guest()
    print(json.dumps("ready"), flush=True)
    for line in sys.stdin:
        print(json.dumps(guest.run(line.strip())), flush=True)


main()
