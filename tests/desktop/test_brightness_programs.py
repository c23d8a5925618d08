"""Brightness with programs other than scrim-client."""

import re
import subprocess

from harness.paths import TOP
from PIL import Image

INSTALLED = "$(pkg-config --variable=pkgdatadir scrim-protocols)/.."


def test_a_rule_brightens_mpv_in_fullscreen(start, light):
    rule = "[rule films]\napp-id = mpv\nfullscreen = on\nbrightness = 100%"
    scrim = start(config=light.config + rule)
    Image.new("RGB", (160, 90), "red").save(scrim.folder / "frame.png")
    scrim.spawn("mpv", "--no-config", "--vo=wlshm", "--no-osc", "--pause", "frame.png")
    scrim.wait(lambda: scrim.window("mpv"))
    keys = scrim.client("key Shift")
    for holder, raw in (("mpv", 255), (None, 36)):
        keys.run("key f")  # mpv's own key
        scrim.wait(lambda: (now := scrim.brightness())["holder"] == holder and not now["error"])
        assert light.raw == raw


def test_the_client_in_the_docs_builds_and_runs(start, light):
    scrim = start(config=light.config)
    text = (TOP / "docs/brightness.md").read_text()
    (commands,) = re.findall(r"```sh\n(share=.*?)```", text, re.DOTALL)
    scrim.run("sh", "-ec", commands.replace(INSTALLED, str(TOP)))
    program = scrim.spawn("./brighten", stdout=subprocess.PIPE, text=True)
    assert "in force, level 10000\n" in program.stdout
    scrim.wait(lambda: not scrim.brightness()["error"])
    assert light.raw == 255
