"""python3-dbusmock, playing iio-sensor-proxy on a private bus. Like the real one, it sends its
readings only to those that have claimed the sensor."""

import json
import subprocess
import sys

SERVICE = "net.hadess.SensorProxy"
PATH = "/net/hadess/SensorProxy"


class LightSensor:
    def __init__(self, bus):
        self.bus, self.process = bus, None
        self.environment = {"DBUS_SYSTEM_BUS_ADDRESS": bus.address}

    def start(self, level=100, unit="lux", present=True):
        state = {"has_ambient_light": present, "light_level": level, "light_level_unit": unit}
        command = ["-m", "dbusmock", "-t", "iio-sensors-proxy", "-p", json.dumps(state)]
        self.process = subprocess.Popen(
            [sys.executable, *command], env=self.environment, stdout=subprocess.DEVNULL
        )
        self.bus.wait_for(SERVICE)

    def mock(self, method, *arguments):
        command = ["gdbus", "call", "--address", self.bus.address, "-d", SERVICE, "-o", PATH]
        command += ["-m", f"org.freedesktop.DBus.Mock.{method}", *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def set(self, name, value):
        self.mock("SetInternalProperty", SERVICE, name, f"<{value}>")

    def is_claimed(self):
        return "':" in self.mock("GetInternalProperty", "AmbientLightOwners")

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()
