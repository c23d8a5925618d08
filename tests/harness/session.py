"""A running Scrim, and the programs in it."""

import contextlib
import os
import subprocess
import textwrap
import time
from pathlib import Path

from harness.control import PATIENCE, Control
from harness.paths import BUILD, TOP
from harness.wire import Wire

# Each of these is turned on only by the tests that are about it.
BASE_CONFIG = """\
[appearance]
background = #000000
shadows = off
minimize-button = off
[osd]
notices = off
window-list = off
snap-preview = off
menus = off
[backlight]
key-ramp = 0
override-ramp = 0
[session]
auto-reload = off
xwayland = off
[composition]
flatten-after = 0
offload-busy = off
"""


def clean_environment(folder):
    runtime = folder / "run"
    runtime.mkdir(mode=0o700, exist_ok=True)
    return {
        "PATH": f"{BUILD}/compositor:{BUILD}/clients:/usr/bin:/usr/sbin",
        "HOME": str(folder),
        "XDG_RUNTIME_DIR": str(runtime),
        "XDG_CONFIG_DIRS": str(folder / "system"),
        "LANG": "C.UTF-8",
        # Programs must not find the bus of whoever runs the tests.
        "DBUS_SESSION_BUS_ADDRESS": f"unix:path={runtime}/no-bus",
        "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={runtime}/no-bus",
        "MESA_SHADER_CACHE_DIR": str(BUILD / "shader-cache"),
        "ASAN_OPTIONS": "handle_abort=1:detect_leaks=1:verify_asan_link_order=0:exitcode=99",
        "LSAN_OPTIONS": f"suppressions={TOP}/tests/leaks.supp:print_suppressions=0",
        "UBSAN_OPTIONS": "halt_on_error=1:print_stacktrace=1:exitcode=99",
    }


class ScriptFailed(AssertionError):
    pass


class Client:
    """A scrim-client that is fed its script piece by piece."""

    def __init__(self, session):
        self.process = session.spawn(
            "scrim-client",
            f"--timeout={PATIENCE}",
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="surrogateescape",
        )
        self.lines = []

    def send(self, script):
        """Starts some lines without waiting for them."""
        script = textwrap.dedent(script).strip("\n") + "\n"
        self.lines += script.splitlines()
        self.process.stdin.write(script)
        self.process.stdin.flush()

    def run(self, script=""):
        """Runs some lines to their end, and returns what they printed."""
        self.send(textwrap.dedent(script) + "\nprint <done>")
        printed = ""
        for line in self.process.stdout:
            if line == "<done>\n":
                return printed
            printed += line
        listing = [f"{number}: {line}" for number, line in enumerate(self.lines, 1)]
        raise ScriptFailed("\n".join(listing[-40:] + [printed]).encode(errors="replace").decode())

    def close(self):
        output, _ = self.process.communicate(timeout=PATIENCE)
        assert self.process.returncode == 0, output

    def kill(self):
        self.process.kill()
        self.process.wait()


class Session:
    def __init__(self, folder, *flags, config="", environment=None, wrapper=(), memory_cap_mb=0):
        """With a `config` of None, Scrim searches for one."""
        folder.mkdir(exist_ok=True)
        self.folder = folder
        self.config = folder / "scrim.ini"
        self.log = folder / "scrim.log"
        self.children = []
        self.wires = []
        if config is not None:
            self.write_config(config)
            flags = ["-c", self.config, *flags]
        self.environment = clean_environment(folder) | (environment or {})
        self.environment["ASAN_OPTIONS"] += f":hard_rss_limit_mb={memory_cap_mb}"
        # The command says when Scrim is ready, and ends it when its input closes.
        command = ["--", "sh", "-c", 'echo "$WAYLAND_DISPLAY $DISPLAY"; exec cat']
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*wrapper, "scrim", *flags, *command],
                env=self.environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        displays = self.process.stdout.readline().split()
        assert displays, self.log.read_text()
        self.environment.update(zip(["WAYLAND_DISPLAY", "DISPLAY"], displays))
        self.socket = os.path.join(self.environment["XDG_RUNTIME_DIR"], displays[0] + ".ctl")
        self.control = Control(self.socket)

    def write_config(self, config):
        self.config.write_text(BASE_CONFIG + textwrap.dedent(config))

    def reload(self, config):
        self.write_config(config)
        self.ctl("reload")

    def ctl(self, *words):
        return self.control.ask(*words)

    def spawn(self, *command, environment=None, **options):
        if "stdout" not in options:
            with (self.folder / "programs.log").open("a") as log:
                options = {"stdout": log, "stderr": log} | options
                return self.spawn(*command, environment=environment, **options)
        options.setdefault("stdin", subprocess.DEVNULL)
        process = subprocess.Popen(
            command, env=self.environment | (environment or {}), cwd=self.folder, **options
        )
        self.children.append(process)
        return process

    def run(self, *command, check=True, **options):
        result = subprocess.run(
            command,
            env=self.environment,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            **options,
        )
        assert not check or result.returncode == 0, result.stdout + result.stderr
        return result

    def client(self, script=""):
        client = Client(self)
        client.run(script)
        return client

    def wire(self, path=None):
        self.wires.append(Wire(self, path))
        return self.wires[-1]

    def play(self, script):
        self.client(script).close()

    def watch(self, *what):
        watcher = Control(self.socket)
        watcher.ask("watch", *what)
        return watcher

    def wait(self, condition):
        """Checks the condition after every frame and event, and returns its first true value."""
        deadline = time.monotonic() + PATIENCE
        with self.watch("frames") as watcher:
            while not (value := condition()):
                assert time.monotonic() < deadline, "the condition never came to hold"
                assert watcher.socket.recv(1 << 20), "Scrim has gone"
        return value

    def open_files(self):
        """The name and inode of each."""
        files = []
        for path in Path(f"/proc/{self.process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                files.append((os.readlink(path), path.stat().st_ino))
        return files

    def armed_timers(self):
        infos = [path.read_text() for path in Path(f"/proc/{self.process.pid}/fdinfo").iterdir()]
        timers = [info for info in infos if "it_value" in info]
        assert timers
        return [info for info in timers if "it_value: (0, 0)" not in info]

    def assert_rests(self):
        """Waits until every thread sleeps with no timer set, after which nothing can wake it."""
        deadline = time.monotonic() + PATIENCE
        before, now = None, self.activity()
        while now != before or not now:
            assert time.monotonic() < deadline, "Scrim never comes to rest"
            os.sched_yield()
            before, now = now, self.activity()

    def activity(self):
        """How often each thread has run, or None if one is running or a timer is set."""
        try:
            tasks = Path(f"/proc/{self.process.pid}/task").iterdir()
            states = [(task / "status").read_text() for task in tasks]
            if self.armed_timers() or any("S (sleeping)" not in state for state in states):
                return None
        except (FileNotFoundError, ProcessLookupError):
            return None
        return [state[state.index("voluntary_ctxt") :] for state in states]

    def output(self, command, name=None):
        """One output's part of the answer to a command."""
        words = command.split() + (["--output", name] if name else [])
        return self.ctl(*words)["outputs"][0]

    def decisions(self, name=None):
        layers = self.output("layers", name)["layers"]
        return [(layer["name"], layer["reason"] or "device") for layer in layers]

    def stats(self):
        return self.output("stats")

    def brightness(self, name=None):
        return self.output("brightness get", name)

    def window(self, app_id):
        windows = self.ctl("windows")["windows"]
        return next((window for window in windows if window["app_id"] == app_id), None)

    def picture(self, *options):
        return self.ctl("screenshot", *options)

    def panel(self, *options):
        return self.picture("--panel", *options)

    def kill(self):
        """Ends Scrim as a crash would."""
        self.process.kill()
        self.process.wait()

    def stop(self):
        """Ends Scrim with its clients still there, and checks that it had nothing to report."""
        killed = self.process.returncode == -9
        self.control.close()
        self.process.stdin.close()
        try:
            self.process.wait(PATIENCE)
        finally:
            for wire in self.wires:
                wire.close()
            for process in [self.process, *self.children]:
                process.kill()
                process.wait()
                for stream in (process.stdin, process.stdout, process.stderr):
                    if stream:
                        close_quietly(stream)
        assert killed or self.process.returncode == 0, self.log.read_text()


def close_quietly(stream):
    try:
        stream.close()
    except BrokenPipeError:
        pass
