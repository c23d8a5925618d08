"""A headless sway, as a host for a nested Scrim."""

import subprocess

from harness.session import clean_environment

CONFIG = """
output * resolution 800x600
default_border none
xwayland disable
swaybg_command -
exec echo "$WAYLAND_DISPLAY"
"""


class Sway:
    def __init__(self, folder):
        folder.mkdir()
        (folder / "config").write_text(CONFIG)
        self.folder = folder
        self.environment = clean_environment(folder)
        with (folder / "sway.log").open("w") as log:
            self.process = subprocess.Popen(
                ["sway", "--unsupported-gpu", "-c", folder / "config"],
                env=self.environment | {"WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman"},
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        name = self.process.stdout.readline().strip()
        assert name, (folder / "sway.log").read_text()
        self.display = f"{folder}/run/{name}"

    def grim(self):
        path = self.folder / "host.png"
        environment = self.environment | {"WAYLAND_DISPLAY": self.display}
        subprocess.run(["grim", "-l", "0", path], env=environment, check=True)
        return path

    def stop(self):
        self.process.terminate()
        self.process.communicate()
