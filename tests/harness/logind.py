"""python3-dbusmock, playing logind on a private bus."""

import subprocess
import sys

SERVICE = "org.freedesktop.login1"
PATH = "/org/freedesktop/login1"


class Logind:
    def __init__(self, bus, calls):
        """Each SetBrightness adds a line to the file `calls`."""
        self.bus, self.file = bus, calls
        self.environment = {"DBUS_SYSTEM_BUS_ADDRESS": bus.address}
        self.process = subprocess.Popen(
            [sys.executable, "-m", "dbusmock", "--system", SERVICE, PATH, f"{SERVICE}.Manager"],
            env=self.environment,
            stdout=subprocess.DEVNULL,
        )
        bus.wait_for(SERVICE)
        calls.touch()
        code = f'print(*args, file=(f := open("{calls}", "a"))); f.close()'
        methods = f"[('SetBrightness', 'ssu', '', '{code.replace('*args', '*map(format, args)')}')]"
        self.mock("AddObject", f"{PATH}/session/auto", f"{SERVICE}.Session", "{}", methods)

    def mock(self, method, *arguments):
        command = ["gdbus", "call", "--address", self.bus.address, "-d", SERVICE, "-o", PATH]
        command += ["-m", f"org.freedesktop.DBus.Mock.{method}", *arguments]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def calls(self):
        return self.file.read_text().splitlines()

    def prepare_for_sleep(self, asleep):
        value = f"[<{str(asleep).lower()}>]"
        self.mock("EmitSignal", f"{SERVICE}.Manager", "PrepareForSleep", "b", value)

    def stop(self):
        self.process.kill()
        self.process.wait()
