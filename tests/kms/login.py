"""A login through greetd, as an ordinary user, into the installed package."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from harness.control import PATIENCE, Control
from harness.session import Session
from kms.checks import until

USER, UID = "tester", 4242
HOME = Path("/home", USER)
RUNTIME = Path(f"/run/user/{UID}")
GREETD = f"""
[terminal]
vt = 7
[default_session]
command = "sleep infinity"
user = "nobody"
[initial_session]
command = "{{}}"
user = "{USER}"
"""


def shell(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, (command, result.stdout + result.stderr)
    return result.stdout


def as_user(*command, check=True):
    environment = {"PATH": "/usr/bin", "XDG_RUNTIME_DIR": str(RUNTIME), "HOME": str(HOME)}
    options = {"user": UID, "group": UID, "extra_groups": [], "env": environment, "cwd": "/"}
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=check, **options).stdout


def prepare():
    """The user's manager lingers, so that what a session leaves in it can be seen."""
    with open("/etc/passwd", "a") as users, open("/etc/group", "a") as groups:
        print(f"{USER}:x:{UID}:{UID}::{HOME}:/bin/sh", file=users)
        print(f"{USER}:x:{UID}:", file=groups)
    Path("/etc/shadow").unlink(missing_ok=True)
    Path("/etc/shadow").write_text(
        "".join(f"{name}:*:20000::::::\n" for name in ("root", "nobody", USER))
    )
    HOME.mkdir(parents=True)
    os.chown(HOME, UID, UID)
    # uwsm gives a compositor 30 s, which a busy emulator can exceed.
    for unit in ("wayland-wm@", "wayland-session-waitenv"):
        folder = Path(f"/etc/systemd/user/{unit}.service.d")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "zz-patience.conf").write_text(f"[Service]\nTimeoutStartSec={4 * PATIENCE}\n")
    shell("systemctl", "start", "graphical.target")
    shell("loginctl", "enable-linger", USER)
    shell("systemctl", "start", f"user@{UID}.service")


def manager_environment():
    lines = as_user("systemctl", "--user", "show-environment").splitlines()
    return dict(line.split("=", 1) for line in lines)


def is_active(unit):
    return as_user("systemctl", "--user", "is-active", unit, check=False) == "active\n"


def processes():
    """The user's, as (pid, name, control group)."""
    found = []
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            status, group = (folder / "status").read_text(), (folder / "cgroup").read_text()
        except OSError:
            continue
        if f"\nUid:\t{UID}\t" in status:
            found.append((int(folder.name), status.split()[1], group.strip().split("/")[-1]))
    return found


def seat_sessions():
    sessions = json.loads(shell("loginctl", "list-sessions", "--json=short"))
    return [each for each in sessions if each["uid"] == UID and each["seat"]]


class Login(Session):
    def __init__(self, command=None, config=None):
        """By default the command is the one in the installed session file."""
        entry = Path("/usr/share/wayland-sessions/scrim.desktop").read_text()
        command = command or re.search("^Exec=(.*)", entry, re.MULTILINE)[1]
        self.folder, self.log = HOME, HOME / "scrim.log"
        self.children, self.wires = [], []
        as_user("touch", self.log)
        shutil.rmtree(HOME / ".config/scrim", ignore_errors=True)
        if config:
            as_user("mkdir", "-p", HOME / ".config/scrim")
            (HOME / ".config/scrim/scrim.ini").write_text(config)
        Path("/etc/greetd/config.toml").write_text(GREETD.format(f"{command} >{self.log} 2>&1"))
        Path("/run/greetd.run").unlink(missing_ok=True)
        shell("systemctl", "restart", "greetd")
        try:
            display = until(lambda: manager_environment().get("WAYLAND_DISPLAY"), "the login")
        except AssertionError as error:
            raise AssertionError(shell("journalctl", "-n", "40", "-o", "cat")) from error
        self.environment = {"PATH": "/usr/bin", "XDG_RUNTIME_DIR": str(RUNTIME)}
        self.environment["WAYLAND_DISPLAY"] = display
        self.socket = RUNTIME / f"{display}.ctl"
        self.control = Control(self.socket)
        (self.pid,) = [pid for pid, name, _ in processes() if name == "scrim"]

    def kill(self):
        if Path(f"/proc/{self.pid}").exists():
            os.kill(self.pid, 9)

    def stop(self):
        for child in self.children:
            child.kill()
            child.wait()
        self.control.close()
        shell("systemctl", "stop", "greetd")
        subprocess.run(["loginctl", "terminate-seat", "seat0"])
        until(lambda: not seat_sessions() and "WAYLAND_DISPLAY" not in manager_environment())
